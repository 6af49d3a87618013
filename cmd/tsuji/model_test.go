package main

import (
	"math"
	"testing"

	"tsuji/internal/testkit"
)

func TestModelCommand(t *testing.T) {
	r := tsujiJSON[modelResult](t, "model", referenceModels+"normal-1.txt", "--freq", "1,1.174", "--sensitivity")
	testkit.Near(t, "Vs30", r.Vs30, 30/(15.2/171+8.3/265+6.5/327), 1e-12)
	testkit.Near(t, "H/V", r.HV[1].Ratio, 2.54843, 1e-5)
	if r.C40 == nil || len(r.HV[0].Sensitivity) != 5 || !r.Findings.Has("no_damping") {
		t.Errorf("got %+v", r)
	}

	layer := textFile(t, "layer.csv", "thickness,vp,vs,density\n20,500,200,2000\n0,2000,800,2000\n")
	elastic := tsujiJSON[modelResult](t, "model", layer, "--freq", "2.5").Transfer[0]
	testkit.Near(t, "gain at resonance", elastic.Ratio, 4, 1e-12)
	testkit.Near(t, "its phase", elastic.Phase, -math.Pi/2, 1e-12)
	damped := tsujiJSON[modelResult](t, "model", layer, "--freq", "2.5", "--q", "25").Transfer[0]
	testkit.Near(t, "damped gain within", damped.Within, 4*25/math.Pi, 0.01)

	text, _ := tsuji(t, 0, "model", layer)
	testkit.Says(t, text, "266.7 m/s", "Highest H/V")
	testkit.Says(t, drawn(t, "model", layer), "Vs30 = 267 m/s", "SH transfer function")
}
