package catalogue

// Why a port or a line cannot be opened.

// SPIOff is a missing SPI device.
type SPIOff struct {
	wording
	Path string
}

var _ = enter(Entry{
	Code: "spi_off", Topic: Errors,
	Meaning: "The SPI device does not exist, because the bus is not turned on.",
	Brief:   "SPI が有効になっていません。/boot/firmware/config.txt に dtparam=spi=on を書いて再起動してください。",
}, worded[SPIOff](
	"{path} does not exist: put dtparam=spi=on in /boot/firmware/config.txt and restart the Pi",
	"SPI が有効になっておらず、{path} がありません。/boot/firmware/config.txt に dtparam=spi=on を書いて再起動してください。"))

// PortForbidden is an SPI or a serial port.
type PortForbidden struct {
	wording
	Path  string
	Group string
}

// LineForbidden is a line that cannot be looked for.
type LineForbidden struct {
	wording
	Line string
	Path string
}

var _ = enter(Entry{
	Code: "not_in_group", Topic: Errors,
	Meaning: "The user is not in the group that may use a device.",
	Brief:   "機器へのアクセス権がありません。ユーザーを下記のグループに追加してください。",
}, worded[PortForbidden](
	"there is no permission for {path}: add this user to the group {group}",
	"{path} へのアクセス権がありません。ユーザーをグループ {group} に追加してください。"), worded[LineForbidden](
	"{line}: there is no permission for {path}: add this user to the group gpio",
	"{path} へのアクセス権がなく、{line} を使えません。ユーザーをグループ gpio に追加してください。"))

// NoGPIOChip is Linux without them.
type NoGPIOChip struct {
	wording
	Line string
}

// InputNeedsLinux is a line to be watched on another system.
type InputNeedsLinux struct {
	wording
	Line string
}

// OutputNeedsLinux is a line to be driven there.
type OutputNeedsLinux struct {
	wording
	Line string
}

// PulseNeedsLinux is the line for the nodes' pulse there.
type PulseNeedsLinux struct {
	wording
	Line string
}

var _ = enter(Entry{
	Code: "no_gpio", Topic: Errors,
	Meaning: "This computer has no GPIO lines that the program can use.",
	Brief:   "GPIO が見つかりません。Raspberry Pi 上で実行してください。",
}, worded[NoGPIOChip](
	"{line}: there is no /dev/gpiochip device: run this on the Raspberry Pi",
	"/dev/gpiochip がなく、{line} を使えません。Raspberry Pi 上で実行してください。"), worded[InputNeedsLinux](
	"{line}: GPIO lines need Linux: run this on the Raspberry Pi",
	"{line} を使うには Linux が必要です。Raspberry Pi 上で実行してください。"), worded[OutputNeedsLinux](
	"{line} cannot be driven without Linux: run this on the Raspberry Pi",
	"{line} に出力するには Linux が必要です。Raspberry Pi 上で実行してください。"), worded[PulseNeedsLinux](
	`{line} needs Linux: run this on the Raspberry Pi, or use a GNSS receiver's pulse with nodes.pulse = "pps"`,
	`{line} を使うには Linux が必要です。Raspberry Pi 上で実行するか、nodes.pulse = "pps" としてGNSS受信機のパルスを使ってください。`))

// UnknownLine is that name.
type UnknownLine struct {
	wording
	Line string
}

var _ = enter(Entry{
	Code: "unknown_line", Topic: Errors,
	Meaning: "No GPIO line has the configured name.",
	Brief:   "設定された GPIO の名前が見つかりません。gpioinfo で確認してください。",
}, worded[UnknownLine](
	"there is no GPIO line named {line}: use a name that gpioinfo lists, such as GPIO17",
	"{line} という名前の GPIO がありません。GPIO17 など、gpioinfo に表示される名前を使ってください。"))

// LineInUse is a GPIO line.
type LineInUse struct {
	wording
	Line string
}

// PortInUse is a serial port.
type PortInUse struct {
	wording
	Path string
}

var _ = enter(Entry{
	Code: "device_in_use", Topic: Errors,
	Meaning: "Another program holds a line or a serial port.",
	Brief:   "機器を他のプログラムが使っています。そのプログラムを止めてください。",
}, worded[LineInUse](
	"{line} is in use: stop the program or remove the overlay that holds it; gpioinfo names it",
	"{line} は使用中です。使っているプログラムを止めるか、オーバーレイを外してください。使用元は gpioinfo で分かります。"), worded[PortInUse](
	"{path} is in use: stop the program that holds it, such as gpsd, ModemManager or another tsuji",
	"{path} は使用中です。gpsd、ModemManager、別の tsuji など、使っているプログラムを止めてください。"))

// PortMissing is that path or pattern.
type PortMissing struct {
	wording
	Path string
}

var _ = enter(Entry{
	Code: "device_missing", Topic: Errors,
	Meaning: "A serial port's path or pattern leads to nothing.",
	Brief:   "機器が見つかりません。接続を確認してください。",
}, worded[PortMissing](
	"there is no {path}: plug the device in, or use a name that /dev/serial/by-id lists",
	"{path} がありません。機器を接続するか、/dev/serial/by-id にある名前を使ってください。"))

// LineRefused is a GPIO line.
type LineRefused struct {
	wording
	Line  string
	Cause error
}

// PortRefused is a serial port.
type PortRefused struct {
	wording
	Path  string
	Baud  int
	Cause error
}

// SPIModeRefused is an SPI port. Speed has its unit.
type SPIModeRefused struct {
	wording
	Path  string
	Speed string
	Cause error
}

var _ = enter(Entry{
	Code: "device_refused", Topic: Errors, General: true,
	Meaning: "A line or a port is there, but the system refuses it for another reason.",
	Brief:   "機器を使えません。接続と設定を確認してください。",
}, worded[LineRefused](
	"{line} cannot be used ({cause}): choose another line",
	"{line} を使えません（{cause}）。別の GPIO を選んでください。"), worded[PortRefused](
	"{path} does not open as a serial port at {baud:.0f} baud ({cause}): check the path and the rate",
	"{path} を {baud:.0f} baud のシリアルポートとして開けません（{cause}）。パスと通信速度を確認してください。"), worded[SPIModeRefused](
	"{path} refuses SPI mode 1 at {speed} ({cause}): use the bus SPI0",
	"{path} は {speed} のSPIモード1を受け付けません（{cause}）。SPI0 のバスを使ってください。"))

// SlowPulse gives the limit.
type SlowPulse struct {
	wording
	Line         string
	Microseconds int64
}

var _ = enter(Entry{
	Code: "slow_pulse", Topic: Errors,
	Meaning: "The unit takes too long to raise the nodes' pulse for its time to be known.",
	Brief:   "同期パルスの出力に時間がかかりすぎます。装置上の他のプログラムを止めてください。",
}, worded[SlowPulse](
	"raising {line} takes over {microseconds:.0f}µs: stop other programs on the unit, or use a GNSS receiver's pulse",
	"{line} の立ち上げに {microseconds:.0f} µs 以上かかります。装置上の他のプログラムを止めるか、GNSS受信機のパルスを使ってください。"))
