package catalogue

// The findings about a given ground's modes. Those of a fit to them are poor_fit and unresolved_layer.

// What is left out because no mode is slower than the half-space's Vs. Count is that of the frequencies.
type (
	// NoModeForC40 leaves out C40.
	NoModeForC40 struct{ wording }
	// NoModeForHV leaves out points of H/V.
	NoModeForHV struct {
		wording
		Count int
	}
	// NoRayleighMode leaves out points of a dispersion curve.
	NoRayleighMode struct {
		wording
		Count int
	}
	// NoLoveMode leaves out points of a dispersion curve.
	NoLoveMode struct {
		wording
		Count int
	}
)

const (
	addStifferGround         = " If stiffer ground lies deeper, add it to the model."
	addStifferGroundJapanese = "より深くに硬い層があれば、モデルに加えてください。"
)

var _ = enter(Entry{
	Code: "no_mode", Topic: Modes,
	Meaning: "No mode is slower than the half-space's Vs at some frequencies, or at a wavelength of 40 m.",
	Brief:   "基盤のS波速度より遅いモードがないため、求められない値があります。" + addStifferGroundJapanese,
}, worded[NoModeForC40](
	"There is no C40: a Rayleigh wave of 40 m would outrun the half-space's Vs."+addStifferGround,
	"波長 40 m のレイリー波は基盤のS波速度を超えるため、C40はありません。"+addStifferGroundJapanese,
), worded[NoModeForHV](
	"H/V is left out at {count} frequencies, where no Rayleigh mode moves the surface."+addStifferGround,
	"{count} 個の周波数では地表を動かすレイリー波のモードがないため、H/Vを示しません。"+addStifferGroundJapanese,
), worded[NoRayleighMode](
	"There is no Rayleigh mode slower than the half-space's Vs at {count} of the frequencies."+addStifferGround,
	"{count} 個の周波数では、基盤のS波速度より遅いレイリー波のモードがありません。"+addStifferGroundJapanese,
), worded[NoLoveMode](
	"There is no Love mode slower than the half-space's Vs at {count} of the frequencies."+addStifferGround,
	"{count} 個の周波数では、基盤のS波速度より遅いラブ波のモードがありません。"+addStifferGroundJapanese))

// BackwardMode names the first point with a negative group velocity.
type BackwardMode struct {
	wording
	Mode      int
	Frequency float64 // hertz
}

var _ = enter(Entry{
	Code: "backward_mode", Topic: Modes, Meaning: "A mode has a negative group velocity.",
	Brief: "群速度が負のモードがあります。",
}, worded[BackwardMode](
	"A mode runs backward, first mode {mode} at {frequency:.5g} Hz. Modes are numbered by velocity, so those above it move up two places there.",
	"群速度が負のモードがあります（最初は {frequency:.5g} Hz のモード {mode}）。モードの番号は速度の順なので、そこではそれより上のモードの番号が2つずれます。"))

// NoDamping is a model without Q.
type NoDamping struct{ wording }

var _ = enter(Entry{Code: "no_damping", Topic: Modes, Meaning: "The model has no Q, so the transfer function's peaks are too high."},
	worded[NoDamping](
		"The model has no Q, so the transfer function's peaks are too high. Add a column q, or give --q.",
		"モデルにQ値がないため、伝達関数のピークが過大になります。列 q を加えるか、--q を指定してください。"))
