//go:build acceptance

package release

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const (
	// softGround is a layered model, and softCurve is close to its Rayleigh curve.
	softGround = "3\n6 600 150 1750 20\n20 1500 260 1850 25\n0 2000 600 2000 50\n"
	softCurve  = "frequency,velocity,sd\n3,480,20\n4,400,15\n5,290,10\n7,230,8\n10,200,6\n15,165,5\n20,150,5\n30,144,5\n"
	// scaledRecord is a K-NET file, whose trace has a scale and a unit.
	scaledRecord = `Origin Time       2021/03/04 05:06:00
Station Code      TST001
Record Time       2021/03/04 05:06:20
Sampling Freq(Hz) 4Hz
Duration Time(s)  1
Dir.              N-S
Scale Factor      1000(gal)/2000000
Memo.
10 20 -20 -10
`
)

// officeWork are the command lines that follow fieldwork, in order. Their flags bring out the optional keys.
var officeWork = []string{
	"simulate --out site --duration 60 --model ground.txt",
	"info " + cornerFolder,
	"info scaled.NS",
	"array " + cornerFolder,
	"array site/setup-1.mseed --legs 10 --method lspac --from 1 --to 59 --exclude 2:3 --freq 5:20:4",
	"hv " + cornerFolder + " --setup 1 --search 0.5:10",
	"check --config unit.toml",
	"convert site --format sac --out sac",
	"import sac --legs 10 --site Yard --out imported",
	"report " + cornerFolder + " --out reports",
	"export " + dataFolder + " --out all.geojson",
	"export " + cornerFolder + " --format hv --out curves",
	"reanalyse site",
	"reanalyze imported",
	"sync --data office --from " + targetFolder,
	"modes ground.txt --modes 2 --freq 2:20:5 --kernels --depths 0,10 --scatter 0.1",
	"modes ground.txt --wave love --freq 2:20:5 --kernels --depths 0,10",
	"modes ground.txt --fit curve.csv",
	"model ground.txt --freq 1:10:20 --q 20 --sensitivity",
	"invert --dispersion curve.csv --model ground.txt --free vs --water-table 5 --sensitivity",
	"borehole identify " + earthquakeFolder + " --q-exponent --monte-carlo 4 --band 0.5:6",
	"borehole transfer " + earthquakeFolder,
}

// daemons are the command lines that print their JSON and go on running.
var daemons = []string{"serve --data " + dataFolder, "demo --earthquake --data demo"}

// withoutJSON are the commands that print none.
var withoutJSON = []string{"help", "completion"}

func checkJSON(t *testing.T, released, later *tree) []string {
	before := released.documents(t)
	requireEveryCommand(t, released, before)
	return before.lostKeys(later.documents(t))
}

// documents returns what each of the program's commands prints, and the files that it stores.
func (tr *tree) documents(t *testing.T) documents {
	return tr.printed.get(func() documents {
		f := tr.fieldwork(t)
		all := maps.Clone(f.printed)
		maps.Copy(all, f.stored)

		dir := f.copy(t)
		writeFile(t, filepath.Join(dir, "ground.txt"), softGround)
		writeFile(t, filepath.Join(dir, "curve.csv"), softCurve)
		writeFile(t, filepath.Join(dir, "scaled.NS"), scaledRecord)
		writeFile(t, filepath.Join(dir, "unit.toml"), simulatedUnit(0))
		for _, line := range officeWork {
			all["tsuji "+line] = tr.tsuji(t, dir, line)
		}
		for _, line := range daemons {
			d := tr.start(t, dir, line)
			all["tsuji "+line] = d.greeting
			d.stop()
		}
		for _, path := range []string{"all.geojson", "site/survey.json", "imported/survey.json"} {
			all[path] = decode(t, readFile(t, filepath.Join(dir, path)))
		}
		return all
	})
}

// requireEveryCommand keeps the command lines complete as releases add commands.
func requireEveryCommand(t *testing.T, released *tree, printed documents) {
	for name := range released.commandLine(t) {
		command, ok := strings.CutPrefix(name, "command tsuji ")
		if !ok || slices.Contains(withoutJSON, strings.Fields(command)[0]) {
			continue
		}
		runsIt := func(line string) bool { return strings.HasPrefix(line+" ", "tsuji "+command+" ") }
		if !slices.ContainsFunc(slices.Collect(maps.Keys(printed)), runsIt) {
			t.Errorf("the released command %s is never run: add it to officeWork", command)
		}
	}
}
