package analysis_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"math"
	"strings"
	"testing"

	"tsuji/analysis"
	"tsuji/internal/testkit"
)

const (
	geopsyHV    = "# GEOPSY output version 1.1\n# f0 from average\t2\n# Frequency\tAverage\tMin\tMax\n1\t3\t1.5\t6\n2\t4\t2\t8\n"
	geopsyModes = "# 2 Rayleigh dispersion mode(s)\n# Mode 0\n2 0.004\n5 0.005\n# Mode 1\n5 0.002\n# 1 Love dispersion mode(s)\n# Mode 0\n2 0.003\n"
)

func dinverTarget(t testing.TB) string {
	const content = `<Dinver><TargetList><DispersionTarget type="dispersion"><misfitType>L2_LogNormalized</misfitType><ModalCurve>
<Mode><slowness>Phase</slowness><polarization>Rayleigh</polarization><index>0</index></Mode>
<RealStatisticalPoint><x>2</x><mean>0.004</mean><stddev>1.040811</stddev></RealStatisticalPoint>
<RealStatisticalPoint><x>3</x><mean>0</mean><valid>false</valid></RealStatisticalPoint>
<RealStatisticalPoint><x>5</x><mean>0.005</mean></RealStatisticalPoint></ModalCurve></DispersionTarget></TargetList></Dinver>`
	var buffer bytes.Buffer
	zipped := gzip.NewWriter(&buffer)
	archive := tar.NewWriter(zipped)
	testkit.Must(t, archive.WriteHeader(&tar.Header{Name: "contents.xml", Size: int64(len(content))}))
	_, err := archive.Write([]byte(content))
	testkit.Must(t, err)
	testkit.Must(t, archive.Close())
	testkit.Must(t, zipped.Close())
	return buffer.String()
}

func TestDispersionCurvesAsPeopleSaveThem(t *testing.T) {
	for _, c := range []struct {
		text, says string
		deviation  float64
	}{
		{"2,250,10\n5,200\n", "", 10},
		{"# frequency is in hertz, as ever\n5 200\n2 250\n", "", 0},
		{"#Frequency,Velocity,Velstd\n2,250,10\n5,200,8\n", "velocity", 10},
		{"Site 3\r\nSD;Velocity [km/s];Freq (Hz)\r\n0,01;0,25;2\r\n\r\n;0,2;５\r\n", "velocity km/s", 10},
		{"period (s) slowness (s/km)\n0.5 4\n0.2 5\n", "slowness s/km", 0},
		{"frequency,slowness,sd\n2,0.004,1.040811\n5,0.005,1.1\n", "slowness", 10},
		{"frequency_hz,velocity_m_s,low,high\n2,250,231.1486,270.3888\n5,200,190,210\n", "velocity m/s", 10},
		{"frequency,velocity,mode\n2,250,0\n4,400,1\n5,200,0\n9,300,1\n", "velocity", 0},
		{"frequency,velocity,sd\nHz,km/s,km/s\n2,0.25,0.01\n5,0.2,0.01\n", "velocity km/s", 10},
		{"# Frequency (Hz)\tSlowness (s/m)\tStandard deviation (factor)\n2\t0.004\t1.040811\n5\t0.005\t1.1\n", "slowness s/m", 10},
		{geopsyModes, "slowness s/m rayleigh", 0},
		{dinverTarget(t), "slowness s/m rayleigh", 10},
	} {
		curve, err := analysis.ReadCurve(strings.NewReader(c.text))
		testkit.Must(t, err)
		points, err := curve.Velocities()
		testkit.Must(t, err)
		if says := strings.TrimSpace(string(curve.Kind) + " " + curve.Unit + " " + curve.Wave); says != c.says || len(points) != 2 || points[1].Frequency != 5 {
			t.Fatalf("%q: got %+v", c.text, curve)
		}
		testkit.Near(t, c.text, points[0].Value, 250, 1e-12)
		testkit.Near(t, c.text, points[0].Deviation, c.deviation, 1e-4)
	}
}

func TestAnHVConventionIsNeverGuessed(t *testing.T) {
	for text, want := range map[string]string{
		geopsyHV: "", "f,H/V (geometric),sd\n1,3,2.0794415": "geometric", "# horizontal: vector\nfrequency,ratio,sd\n1,3,2.0794415": "vector",
	} {
		c, err := analysis.ReadCurve(strings.NewReader(text))
		testkit.Must(t, err)
		if c.Kind != analysis.HVCurve || c.Horizontal != want {
			t.Errorf("%q: got %+v", text, c)
		}
		testkit.Near(t, "deviation", c.Points[0].Deviation, 3*math.Ln2, 1e-6)
	}
}

func TestBadCurves(t *testing.T) {
	for text, want := range map[string]string{
		"2,250\n3,fast":                     `line 2: the value is "fast"`,
		"f,v\n2,fast\n3,200":                `line 2: the value is "fast"`,
		"2,250\n2,300":                      "two points at 2 Hz",
		"f,v,sd\n2,250,5\n,300,9":           "line 3: the frequency or the value is missing",
		"2,250\n3,-1":                       "line 2",
		"2,5,250,5\n3,5,200,5":              "4 columns",
		"wavelength,velocity\n40,250":       "line 1",
		"f,velocity (ft/s)\n2,800":          "ft/s",
		"f,velocity,error (%)\n2,250,5":     "unit of the values",
		"f,phase velocity,group vel\n2,3,4": "keep one",
		"2 0.004 1.05":                      "slowness (s/m)",
		"f,v (km/s),sd (m/s)\n2,0.25,10":    "unit of the values",
		"f,v,mode\n2,250,1\n3,300,2":        "0 of them of the fundamental",
		"f,v,mode\n2,250,0.5":               "whole number",
		geopsyHV:                            "H/V curve",
		geopsyModes + geopsyModes:           "6 curves, 2 of them",
	} {
		c, err := analysis.ReadCurve(strings.NewReader(text))
		if err == nil {
			_, err = c.Velocities()
		}
		testkit.Fails(t, err, want)
	}
}

// FuzzTables covers the table parser and the readers of curves and layouts over it.
func FuzzTables(f *testing.F) {
	for _, seed := range []string{geopsyHV, geopsyModes, dinverTarget(f), "f;v [km/s];low;high\n2;0,25;0,2;0,3", "name,lat,lon\nA,35.000001,139\n\"B\",35.0001 N,139°"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		curves, _ := analysis.ReadCurves(strings.NewReader(text))
		for _, c := range curves {
			for i, p := range c.Points {
				if !(p.Value > 0 && p.Deviation >= 0) || i > 0 && p.Frequency <= c.Points[i-1].Frequency {
					t.Errorf("point %d is %+v", i, p)
				}
			}
		}
		layout, _ := analysis.ReadLayout(strings.NewReader(text))
		for _, p := range layout {
			if p.Name == "" || math.IsNaN(p.X) || math.IsNaN(p.Y) {
				t.Errorf("got %+v", p)
			}
		}
	})
}
