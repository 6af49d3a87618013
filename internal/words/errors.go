package words

import "slices"

// A Cause explains the errors whose English message holds a certain text.
type Cause struct {
	English string `json:"english"`
	Text    string `json:"text"`
}

// Causes returns the explanations of errors, of which the first that fits a message
// holds. The message itself still names the file or the part. For English there are none.
func Causes(language string) []Cause {
	if Language(language) != "ja" {
		return []Cause{}
	}
	return slices.Concat(japaneseCauses, japaneseSystemCauses, japaneseKinds)
}

// japaneseCauses are those that this program names.
var japaneseCauses = []Cause{
	// The unit.
	{"no survey is being recorded", "測定中ではありません。"},
	{"a survey is being recorded", "測定中です。測定が終わってからやり直してください。"},
	{"this unit has no sensors", "この装置にはセンサーがなく、保存済みの測定の閲覧だけができます。"},
	{"the disk is full", "ディスクが満杯です。測定データを本体からコピーして、空きを作ってください。"},
	{"cannot be powered off from the page", "この装置の電源は、このページからは切れません。"},
	{"the unit is still on", "電源を切れませんでした。装置はまだ動いています。"},
	{"this unit does not answer to that name", "この名前では接続できません。装置の IP アドレスを使ってください。"},

	// Hardware.
	{"put dtparam=spi=on", "SPI が有効になっていません。/boot/firmware/config.txt に dtparam=spi=on を書いて再起動してください。"},
	{"add this user to the group", "機器へのアクセス権がありません。ユーザーを下記のグループに追加してください。"},
	{"run this on the Raspberry Pi", "GPIO が見つかりません。Raspberry Pi 上で実行してください。"},
	{"there is no GPIO line named", "設定された GPIO の名前が見つかりません。gpioinfo で確認してください。"},
	{"is in use: stop the program", "機器を他のプログラムが使っています。そのプログラムを止めてください。"},
	{"plug the device in", "機器が見つかりません。接続を確認してください。"},
	{"gives no answer", japaneseFaults["dead_bus"]},
	{"fail their CRC", japaneseFaults["crc_errors"]},
	{"shows no conversions", japaneseFaults["no_data_ready"]},
	{"does not obey", japaneseFaults["sync_fault"]},
	{"is reset by the pulse", japaneseFaults["sync_fault"]},
	{"set clock to the oscillator's frequency", japaneseFaults["wrong_rate"]},
	{"correct its model", japaneseFaults["wrong_chip"]},
	{"does not answer on any port", japaneseFaults["node_missing"]},
	{"does not see the pulse", japaneseFaults["pulse_missing"]},
	{"sees the pulse upside down", japaneseFaults["pulse_inverted"]},

	// Plans and corrections.
	{"a third side of", "この3辺の長さでは三角形になりません。測り直してください。"},
	{"an L has 3 sensors", "L字配置のセンサーは3台です。角を先頭に3台を選ぶか、配置ファイルを指定してください。"},
	{"a survey cannot mix huddles", "校正と測定、模擬データと実測データは、同じ測定にまとめられません。"},
	{"a site's name may have", "地点名またはメモが長すぎます。"},
	{"a latitude of", "緯度は ±90°、経度は ±180° の範囲で入力してください。"},
	{"no trusted dispersion curve to invert", "逆解析に使える分散曲線がありません。所見を確認してください。"},
	{"the inversion failed", "逆解析に失敗しました。"},

	// Files.
	{"the room that is left on the disk", "ディスクの空きが足りず、取り込めません。"},
	{"the files are too large", "ファイルが大きすぎます。tsuji import コマンドで取り込んでください。"},
	{"the sensors' places are unknown", "センサーの位置が分かりません。配置ファイルか辺長を指定してください。"},
	{"is missing from the layout", "配置ファイルにない観測点があります。"},
	{"there is no record of station", "指定された観測点の記録がありません。"},
	{"use a newer tsuji", "新しい版で作られたファイルです。tsuji を更新してください。"},
	{"is not a survey folder", "測定のフォルダーが見つからないか、必要なファイルがありません。"},

	// Sync.
	{"has no [sync] section", "同期先が未設定です。"},
	{"is that mounted?", "同期先のフォルダーがありません。USB メモリーが接続されているか確認してください。"},
	{"is not a trusted one", "サーバーのホスト鍵が、信頼済みの鍵と一致しません。"},
	{"does not match its checksum", "転送したファイルが元と一致しません。ファイルか記憶装置の障害が考えられます。"},
	{"another sync of", "別の同期が実行中です。"},
	{"it is not freed", "安全に削除できると確認できなかったため、本体に残しました。"},
}

// japaneseSystemCauses are those that the operating system and the libraries name.
var japaneseSystemCauses = []Cause{
	{"no space left on device", "ディスクに空きがありません。"},
	{"read-only file system", "ディスクが読み取り専用になっています。カードの故障が考えられます。"},
	{"input/output error", "ディスクまたは機器の読み書きに失敗しました。カードと接続を確認してください。"},
	{"permission denied", "アクセス権がありません。"},
	{"connection refused", "サーバーが接続を受け付けません。"},
	{"no such host", "サーバーの名前が見つかりません。ネットワークと設定を確認してください。"},
	{"network is unreachable", "ネットワークに接続されていません。"},
	{"i/o timeout", "通信が時間切れになりました。"},
	{"unable to authenticate", "サーバーの認証に失敗しました。鍵またはパスワードを確認してください。"},
	{"no such file or directory", "ファイルまたはフォルダーが見つかりません。"},
	{"file does not exist", "ファイルまたはフォルダーが見つかりません。"},
}

// japaneseKinds stand in where the cause itself has no wording.
var japaneseKinds = []Cause{
	{"the source failed", "センサーからのデータが途絶えました。電源と配線を確認してください。"},
	{"the recording could not be written", "記録を書き込めませんでした。カードを確認してください。"},
	{"the files cannot be imported", "このファイルは取り込めません。"},
	{"that cannot be done", "入力した値では実行できません。"},
	{"the request cannot be read", "送信内容を読み取れませんでした。"},
	{"this unit does not offer that", "この装置ではその機能を使えません。"},
}
