// Command modes is tsuji's side of compare.py. It reads a job as JSON, solves it
// so many times over, and writes the phase velocities by model, mode and
// frequency, with 0 where a mode does not exist.
package main

import (
	"encoding/json"
	"log"
	"math"
	"os"

	"tsuji/analysis/ground"
	"tsuji/analysis/modes"
)

func main() {
	var job struct {
		Models         []ground.Model
		Frequencies    []float64
		Love           bool
		Modes, Repeats int
	}
	if err := json.NewDecoder(os.Stdin).Decode(&job); err != nil {
		log.Fatal(err)
	}
	wave := modes.RayleighWave
	if job.Love {
		wave = modes.LoveWave
	}
	curves := make([][][]float64, len(job.Models))
	for range job.Repeats {
		for i, model := range job.Models {
			curves[i] = modes.PhaseVelocities(curves[i], model, wave, job.Modes, job.Frequencies)
		}
	}
	for _, model := range curves {
		for _, curve := range model {
			for i, velocity := range curve {
				if math.IsNaN(velocity) {
					curve[i] = 0
				}
			}
		}
	}
	if err := json.NewEncoder(os.Stdout).Encode(curves); err != nil {
		log.Fatal(err)
	}
}
