package catalogue

// The findings of a rig of nodes. Node is an identity, and Sensors lists the sensors
// on it. The rig makes a node's only sensor the finding's station.

// NodeLost gives seconds.
type NodeLost struct {
	wording
	Node    string
	Sensors string
	Seconds float64
	First   float64
}

var _ = enter(Entry{
	Code: "node_lost", Topic: Nodes,
	Meaning: "A node gave no samples for a time during a survey. Check its cable and power.",
	Brief:   "ノードからのデータが途切れ、欠測になりました。ケーブルと電源を確認してください。",
}, worded[NodeLost](
	"Node {node} (sensor {sensors}) gave no samples for {seconds:.1f} s, first at {first:.1f} s; that is a gap. Check its cable and power.",
	"ノード {node}（センサー {sensors}）からのデータが、{first:.1f} 秒の時点を最初に計 {seconds:.1f} 秒途切れ、欠測になりました。ケーブルと電源を確認してください。"))

// SerialErrors counts the conversions that did not arrive.
type SerialErrors struct {
	wording
	Node    string
	Sensors string
	Count   int
}

var _ = enter(Entry{
	Code: "serial_errors", Topic: Nodes,
	Meaning: "Frames were damaged or lost on the line. Check the cable, and keep it away from motors.",
	Brief:   "通信中にデータが失われ、欠測になりました。ケーブルを確認し、モーターから離してください。",
}, worded[SerialErrors](
	"Node {node} (sensor {sensors}) lost {count:.0f} conversions on the way to the host; they are gaps. Check its cable, and keep it away from motors.",
	"ノード {node}（センサー {sensors}）の変換 {count:.0f} 回分が通信中に失われ、欠測になりました。ケーブルを確認し、モーターから離してください。"))

// ConverterRestarted counts a node's restarts.
type ConverterRestarted struct {
	wording
	Node    string
	Sensors string
	Count   int
}

var _ = enter(Entry{
	Code: "converter_restarted", Topic: Nodes,
	Meaning: "A node restarted its converter after a bad CRC, a self-reset or an irregular DRDY. Check its supply and its wires to the converter.",
	Brief:   "障害のためA/D変換器を再起動し、欠測が生じました。電源と配線を確認してください。",
}, worded[ConverterRestarted](
	"Node {node} (sensor {sensors}) restarted its converter after a fault, {count:.0f} in all; each is a gap. "+
		"Check the node's supply and its wires to the converter.",
	"ノード {node}（センサー {sensors}）が障害のためA/D変換器を計 {count:.0f} 回再起動し、そのたびに欠測が生じました。ノードの電源と変換器への配線を確認してください。"))

// PulseLost gives the longest time without it.
type PulseLost struct {
	wording
	Node    string
	Sensors string
	Seconds float64
}

// SamplesUntimed gives the time that was left out for want of it.
type SamplesUntimed struct {
	wording
	Node    string
	Sensors string
	Seconds float64
}

var _ = enter(Entry{
	Code: "pulse_lost", Topic: Nodes,
	Meaning: "A node went over 3.5 s without the pulse. Once it may be 2 ms off, after about 3 minutes, its samples are gaps. Check the pulse's source and wiring.",
	Brief:   "同期パルスが途切れました。パルスの信号源と配線を確認してください。",
}, worded[PulseLost](
	"Node {node} (sensor {sensors}) ran for {seconds:.0f} s without the pulse. Check the pulse's source and wiring.",
	"ノード {node}（センサー {sensors}）の同期パルスが {seconds:.0f} 秒間途切れました。パルスの信号源と配線を確認してください。"), worded[SamplesUntimed](
	"Node {node} (sensor {sensors}) was so long without the pulse that {seconds:.1f} s of its samples could not be timed, and are a gap. "+
		"Check the pulse's source and wiring.",
	"ノード {node}（センサー {sensors}）の同期パルスが長く途切れたため、{seconds:.1f} 秒分のデータの時刻が決まらず、欠測になりました。パルスの信号源と配線を確認してください。"))

// SteadySkew is the skew with the pulse. Its limit is in microseconds too.
type SteadySkew struct {
	wording
	Microseconds float64
	Limit        float64
}

// CoastingSkew is the skew without it.
type CoastingSkew struct {
	wording
	Microseconds float64
	Limit        float64
}

var _ = enter(Entry{
	Code: "clock_skew", Topic: Nodes,
	Meaning: "The skew between the nodes was over 20 µs with the pulse, or over 100 µs without.",
	Brief:   "ノード間の時計のずれが許容値を超えました。高い周波数の位相速度が偏る可能性があります。同期パルスの配線を確認してください。",
}, worded[SteadySkew](
	"The nodes' clocks were up to {microseconds:.0f} µs apart, and {limit:.0f} µs is the limit. "+
		"Check the pulse's wiring, shade the nodes from sun and wind, or fit them with crystals.",
	"ノード間の時計が最大 {microseconds:.0f} µs ずれ、許容値の {limit:.0f} µs を超えました。同期パルスの配線を確認するか、ノードを日差しと風から守るか、水晶振動子に替えてください。"), worded[CoastingSkew](
	"Without the pulse the nodes' clocks may have been {microseconds:.0f} µs apart, and {limit:.0f} µs is the limit. "+
		"Phase velocities at high frequency may be biased. Restore the pulse and record again.",
	"同期パルスのない間にノード間の時計が {microseconds:.0f} µs ずれ、許容値の {limit:.0f} µs を超えた可能性があります。高い周波数の位相速度が偏るおそれがあります。パルスを復旧して測り直してください。"))

// NodeMissing is a node that no port has.
type NodeMissing struct {
	wording
	Node    string
	Sensors string
}

var _ = enter(Entry{
	Code: "node_missing", Topic: Nodes,
	Meaning: "A configured identity does not answer. This refuses a start.",
	Brief:   "ノードが応答しません。接続と識別名を確認してください。",
}, worded[NodeMissing](
	"Node {node} (sensor {sensors}) does not answer on any port. Plug it in, and check its identity and nodes.ports.",
	"ノード {node}（センサー {sensors}）がどのポートでも応答しません。接続し、識別名と nodes.ports を確認してください。"))

// NodeUnknown is a node that no sensor has.
type NodeUnknown struct {
	wording
	Port     string
	Identity string
}

var _ = enter(Entry{
	Code: "node_unknown", Topic: Nodes,
	Meaning: "An identity answers that is not configured. It is a fault only while a node is missing.",
	Brief:   "設定にないノードが接続されています。設定を直すか、取り外してください。",
}, worded[NodeUnknown](
	"The node on {port} calls itself {identity:q}, and no sensor has that node. Correct a sensor's node, or unplug it.",
	"{port} のノードの識別名は {identity:q} ですが、このノードを使うセンサーがありません。センサーの node の設定を直すか、取り外してください。"))

// NodeDuplicate is found before a recording.
type NodeDuplicate struct {
	wording
	Node      string
	Sensors   string
	Port      string
	OtherPort string
}

// NamesakeIgnored is found during one.
type NamesakeIgnored struct {
	wording
	Node    string
	Sensors string
	Port    string
}

var _ = enter(Entry{
	Code: "node_duplicate", Topic: Nodes,
	Meaning: "Two nodes have one identity. This refuses a start, and during a survey the second is ignored.",
	Brief:   "同じ識別名のノードが2台あります。片方に別の識別名を書き込んでください。",
}, worded[NodeDuplicate](
	"Node {node} (sensor {sensors}) answers on both {port} and {other_port}. Flash one of them with another identity.",
	"ノード {node}（センサー {sensors}）が {port} と {other_port} の両方で応答します。片方に別の識別名を書き込んでください。"), worded[NamesakeIgnored](
	"Node {node} (sensor {sensors}) has a namesake on {port}, which was ignored. Flash one of them with another identity.",
	"ノード {node}（センサー {sensors}）と同じ識別名のノードが {port} にあり、無視しました。片方に別の識別名を書き込んでください。"))

// NodeDeaf is a node that does not hear the host.
type NodeDeaf struct {
	wording
	Node    string
	Sensors string
}

var _ = enter(Entry{
	Code: "node_deaf", Topic: Nodes,
	Meaning: "A node sends no samples when asked. This refuses a start.",
	Brief:   "ノードが指示に応えません。ケーブル、特にRXDの配線を確認してください。",
}, worded[NodeDeaf](
	"Node {node} (sensor {sensors}) is heard, but sends no samples within half a second of being asked. Check its cable, above all the wire to its RXD pin.",
	"ノード {node}（センサー {sensors}）からの信号は届きますが、要求から0.5秒以内にデータが来ません。ケーブル、特にRXDの配線を確認してください。"))

// NodeFirmware is a node with other firmware.
type NodeFirmware struct {
	wording
	Node    string
	Sensors string
}

var _ = enter(Entry{
	Code: "node_firmware", Topic: Nodes,
	Meaning: "A node has a protocol or a rate that cannot be used. This refuses a start.",
	Brief:   "ノードのファームウェアがこの版に対応していません。書き込み直してください。",
}, worded[NodeFirmware](
	"Node {node} (sensor {sensors}) has a protocol or a rate that this program cannot use. Flash it with this release's firmware.",
	"ノード {node}（センサー {sensors}）のプロトコルまたは変換レートは、このプログラムでは使えません。この版のファームウェアを書き込んでください。"))

// NodeConverterDead is a converter that does not drive its bus.
type NodeConverterDead struct {
	wording
	Node    string
	Sensors string
}

// NodeConverterWrong is one of another type.
type NodeConverterWrong struct {
	wording
	Node    string
	Sensors string
}

// NodeConverterGarbled is one whose frames are damaged.
type NodeConverterGarbled struct {
	wording
	Node    string
	Sensors string
}

// NodeConverterIdle is one that does not convert regularly.
type NodeConverterIdle struct {
	wording
	Node    string
	Sensors string
}

// NodeConverterFault is one in a state that this program does not know.
type NodeConverterFault struct {
	wording
	Node    string
	Sensors string
}

var _ = enter(Entry{
	Code: "converter_fault", Topic: Nodes,
	Meaning: "A node's converter is dead, of another type, garbled, or gives no DRDY. This refuses a start.",
	Brief:   "ノードのA/D変換器に障害があります。",
}, worded[NodeConverterDead](
	"Node {node} (sensor {sensors}) gets no answer from its converter. Check the converter's supply and its SPI wires.",
	"ノード {node}（センサー {sensors}）のA/D変換器が応答しません。変換器の電源とSPIの配線を確認してください。"), worded[NodeConverterWrong](
	"Node {node} (sensor {sensors}) has a converter that is not an ADS131M04. Fit one.",
	"ノード {node}（センサー {sensors}）のA/D変換器が ADS131M04 ではありません。ADS131M04 を取り付けてください。"), worded[NodeConverterGarbled](
	"Node {node} (sensor {sensors}) gets garbled answers from its converter. Shorten the SPI wires and check their ground.",
	"ノード {node}（センサー {sensors}）のA/D変換器からの応答が乱れています。SPIの配線を短くし、グラウンドを確認してください。"), worded[NodeConverterIdle](
	"Node {node} (sensor {sensors}) gets no regular DRDY from its converter. Check the CLKIN and DRDY wires.",
	"ノード {node}（センサー {sensors}）のA/D変換器からDRDYが規則的に来ません。CLKINとDRDYの配線を確認してください。"), worded[NodeConverterFault](
	"Node {node} (sensor {sensors}) reports a fault of its converter. Replace the node.",
	"ノード {node}（センサー {sensors}）がA/D変換器の障害を報告しています。ノードを交換してください。"))

// ReceiverPulseMissing is the want of a GNSS receiver's pulse.
type ReceiverPulseMissing struct {
	wording
	Node    string
	Sensors string
}

// GeneratedPulseMissing is the want of the unit's own.
type GeneratedPulseMissing struct {
	wording
	Node    string
	Sensors string
	Line    string
}

var _ = enter(Entry{
	Code: "pulse_missing", Topic: Nodes,
	Meaning: "A node cannot lock, because it does not see the pulse. This refuses a start.",
	Brief:   "ノードに同期パルスが届きません。パルスの信号源と配線を確認してください。",
}, worded[ReceiverPulseMissing](
	"Node {node} (sensor {sensors}) does not see the pulse. Check the wire to its pin D8, and that the GNSS receiver has a fix.",
	"ノード {node}（センサー {sensors}）に同期パルスが届きません。D8ピンへの配線と、GNSS受信機が測位できているかを確認してください。"), worded[GeneratedPulseMissing](
	"Node {node} (sensor {sensors}) does not see the pulse. Check the wire from {line} to its pin D8.",
	"ノード {node}（センサー {sensors}）に同期パルスが届きません。{line} からD8ピンへの配線を確認してください。"))

// PulseInverted is a swapped pair of wires.
type PulseInverted struct {
	wording
	Node    string
	Sensors string
}

var _ = enter(Entry{
	Code: "pulse_inverted", Topic: Nodes,
	Meaning: "A node cannot lock, because it sees the pulse upside down. This refuses a start.",
	Brief:   "同期パルスの極性が逆です。パルスの2本の線を入れ替えてください。",
}, worded[PulseInverted](
	"Node {node} (sensor {sensors}) sees the pulse upside down. Swap the two wires of its pulse pair.",
	"ノード {node}（センサー {sensors}）の同期パルスの極性が逆です。パルスの2本の線を入れ替えてください。"))

// PulseIrregular is a wrong pulse, or a wrong clock.
type PulseIrregular struct {
	wording
	Node    string
	Sensors string
}

var _ = enter(Entry{
	Code: "pulse_irregular", Topic: Nodes,
	Meaning: "A node cannot lock, because the edges do not come once a second by its clock. This refuses a start.",
	Brief:   "同期パルスが1秒ごとに届いていません。設定と配線を確認してください。",
}, worded[PulseIrregular](
	"Node {node} (sensor {sensors}) sees edges, but not one a second by its own clock. "+
		"Check nodes.pulse, that the board runs at the frequency of its firmware, and the pulse's wiring.",
	"ノード {node}（センサー {sensors}）にパルスは届きますが、ノードの時計で1秒ごとではありません。nodes.pulse の設定、基板の周波数がファームウェアと合っているか、パルスの配線を確認してください。"))

// PulseNotGenerated is the nodes' line.
type PulseNotGenerated struct {
	wording
	Cause error
}

// PPSUnreadable is the receiver's.
type PPSUnreadable struct {
	wording
	Cause error
}

var _ = enter(Entry{
	Code: "pulse_line", Topic: Nodes,
	Meaning: "The pulse's GPIO line cannot be used. " +
		"Either the Pi cannot generate the nodes' pulse, which refuses a start and is also found in a survey, or a GNSS receiver's PPS cannot be read, which is a fault but stops no survey.",
	Brief: "同期パルスの信号線を使えません。",
}, worded[PulseNotGenerated](
	"The pulse cannot be generated: {cause}.",
	"同期パルスを出力できません：{cause}"), worded[PPSUnreadable](
	"The PPS line cannot be read: {cause}.",
	"PPSの信号線を読み取れません：{cause}"))
