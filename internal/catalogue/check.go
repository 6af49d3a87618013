package catalogue

// What a check finds in the channels of any source, and on serial ports.

// NoSamples is a source that cannot be opened or read.
type NoSamples struct {
	wording
	Cause error
}

var _ = enter(Entry{
	Code: "no_samples", Topic: Check,
	Meaning: "The rig delivered nothing, and no device says why.",
	Brief:   "センサーからデータが届きません。",
}, worded[NoSamples](
	"No samples came: {cause}.",
	"センサーからデータが届きません：{cause}"))

// ChannelMissing is a channel that is all gaps.
type ChannelMissing struct {
	wording
	Station   string
	Component string
}

var _ = enter(Entry{
	Code: "channel_missing", Topic: Check,
	Meaning: "A channel gives no samples.",
	Brief:   "{station} のデータが届きません。電源とケーブルを確認してください。",
}, worded[ChannelMissing](
	"{station} {component} gives no samples. Check its digitizer's power and cable.",
	"{station} の {component} 成分のデータが届きません。デジタイザーの電源とケーブルを確認してください。"))

// ChannelClipped is one near full scale.
type ChannelClipped struct {
	wording
	Station   string
	Component string
}

var _ = enter(Entry{
	Code: "channel_clipped", Topic: Check,
	Meaning: "A channel reaches 95 % of full scale.",
	Brief:   "{station} が振り切れています。断線を確認するか、ゲインを下げてください。",
}, worded[ChannelClipped](
	"{station} {component} reaches full scale. Look for a broken wire, or lower its gain.",
	"{station} の {component} 成分が振り切れています。断線を確認するか、ゲインを下げてください。"))

// ChannelDead is one whose samples are all alike.
type ChannelDead struct {
	wording
	Station   string
	Component string
}

var _ = enter(Entry{
	Code: "channel_dead", Topic: Check,
	Meaning: "A channel does not change.",
	Brief:   "{station} の値が変化しません。ケーブルとコネクターを確認してください。",
}, worded[ChannelDead](
	"{station} {component} does not change. Check its cable and plug.",
	"{station} の {component} 成分の値が変化しません。ケーブルとコネクターを確認してください。"))

// ChannelOffset is one whose mean is far from zero.
type ChannelOffset struct {
	wording
	Station   string
	Component string
}

var _ = enter(Entry{
	Code: "channel_offset", Topic: Check,
	Meaning: "A channel is over a quarter of full scale from zero.",
	Brief:   "{station} のオフセットが大きすぎます。入力の断線やコネクターの浸水を確認してください。",
}, worded[ChannelOffset](
	"{station} {component} is over a quarter of full scale from zero. Look for an open input or a wet plug.",
	"{station} の {component} 成分のオフセットがフルスケールの4分の1を超えています。入力の断線やコネクターの浸水を確認してください。"))

// ChannelWeak is one with little noise.
type ChannelWeak struct {
	wording
	Station   string
	Component string
}

var _ = enter(Entry{
	Code: "channel_weak", Topic: Check,
	Meaning: "A channel is far quieter than the rest: under a tenth of their median.",
	Brief:   "{station} の信号が他より極端に小さくなっています。水平に据え直し、ケーブルの短絡を確認してください。",
}, worded[ChannelWeak](
	"{station} {component} is far quieter than the others. Level the geophone, and check its cable for a short.",
	"{station} の {component} 成分の信号が他より極端に小さくなっています。ジオフォンを水平に据え直し、ケーブルの短絡を確認してください。"))

// NodePortUnavailable is one of the nodes' ports.
type NodePortUnavailable struct {
	wording
	Cause error
}

// ReceiverUnavailable is the GNSS receiver's.
type ReceiverUnavailable struct {
	wording
	Cause error
}

var _ = enter(Entry{
	Code: "port_unavailable", Topic: Check,
	Meaning: "A serial port is missing, forbidden or in use. Among the nodes' ports it is a fault only while a node is missing. " +
		"For a GNSS receiver it is a fault, but stops no survey.",
	Brief: "シリアルポートを使えません。接続とアクセス権を確認してください。",
}, worded[NodePortUnavailable](
	"A port cannot be used: {cause}.",
	"シリアルポートを使えません：{cause}"), worded[ReceiverUnavailable](
	"The GNSS receiver cannot be read: {cause}.",
	"GNSS受信機を読み取れません：{cause}"))

// NodePortSilent is one of the nodes' ports.
type NodePortSilent struct {
	wording
	Port string
}

// ReceiverSilent is the GNSS receiver's.
type ReceiverSilent struct {
	wording
	Port string
}

var _ = enter(Entry{
	Code: "port_silent", Topic: Check,
	Meaning: "No bytes come from a serial port. Among the nodes' ports it is a fault only while a node is missing. " +
		"For a GNSS receiver it is a fault, but stops no survey.",
	Brief: "シリアルポートから何も届きません。機器の電源とケーブルを確認してください。",
}, worded[NodePortSilent](
	"{port} is silent. Check the node's power and cable, and that it has been flashed.",
	"{port} から何も届きません。ノードの電源とケーブル、ファームウェアが書き込まれているかを確認してください。"), worded[ReceiverSilent](
	"{port} is silent. Check the receiver's power, and the wire from its TX pin.",
	"{port} から何も届きません。受信機の電源と、TXピンからの配線を確認してください。"))

// NodePortGarbled is one of the nodes' ports.
type NodePortGarbled struct {
	wording
	Port string
	Baud int
}

// ReceiverGarbled is the GNSS receiver's.
type ReceiverGarbled struct {
	wording
	Port string
	Baud int
}

var _ = enter(Entry{
	Code: "port_garbled", Topic: Check,
	Meaning: "A serial port sends bytes, but no node's frames or no NMEA at this baud rate. " +
		"Among the nodes' ports it is a fault only while a node is missing. For a GNSS receiver it is a fault, but stops no survey.",
	Brief: "シリアルポートのデータを解読できません。通信速度と配線を確認してください。",
}, worded[NodePortGarbled](
	"{port} sends bytes but no frames. Check that it is a node, that it runs at {baud:.0f} baud, and that its wires are not swapped.",
	"{port} からデータは届きますが、フレームとして解読できません。ノードであること、通信速度が {baud:.0f} baud であること、配線が逆でないことを確認してください。"), worded[ReceiverGarbled](
	"{port} sends bytes but no NMEA at {baud:.0f} baud. Set gnss.baud to the receiver's rate, often 9600 or 38400.",
	"{port} からデータは届きますが、{baud:.0f} baud ではNMEAとして解読できません。gnss.baud を受信機の通信速度（多くは 9600 か 38400）に合わせてください。"))
