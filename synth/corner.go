package synth

import (
	"math"
	"math/rand/v2"
	"slices"

	"tsuji/analysis"
)

// The town around a street corner. All are chosen.
const (
	townSources = 40
	// The sources stand from nearestSource to farthestSource metres beyond the sensors.
	nearestSource, farthestSource = 40, 800
	// sourceSpread is the standard deviation of the logarithm of their amplitudes.
	sourceSpread = 0.8
	// misplacement is the standard deviation of each coordinate of a sensor, in metres.
	misplacement = 0.04
)

// A corner is the site of [Config.Street]: steady point sources all round, and a lane outside each leg.
type corner struct {
	town []response
	// townGain makes the town as loud as the plane waves of any other site.
	townGain float64
	lanes    []*lane
}

// placeCorner draws the site, and makes the Generator's vertical amplitudes those of its town.
func (g *Generator) placeCorner() {
	sensors := misplace(g.config.Layout, g.random)
	c := &corner{town: g.placeTown(sensors)}
	townPower := func(i int) (sum float64) {
		for _, source := range c.town {
			sum += source.power(i)
		}
		return sum
	}
	background := loudness(func(i int) float64 { return g.vertical[i] * g.vertical[i] })
	c.townGain = gainFor(background, loudness(townPower))
	for i := range g.vertical {
		g.vertical[i] = c.townGain * math.Sqrt(townPower(i))
	}
	if g.config.Traffic > 0 {
		for _, kerb := range kerbs(g.config.Layout) {
			c.lanes = append(c.lanes, g.newLane(kerb, sensors, background))
		}
	}
	g.corner = c
}

// gainFor returns the factor on amplitudes that turns a power into the wanted one, or 0 if there is none to turn.
func gainFor(wanted, power float64) float64 {
	if power == 0 {
		return 0
	}
	return math.Sqrt(wanted / power)
}

func misplace(layout analysis.Layout, random *rand.Rand) analysis.Layout {
	sensors := slices.Clone(layout)
	for i := range sensors {
		sensors[i].X += misplacement * random.NormFloat64()
		sensors[i].Y += misplacement * random.NormFloat64()
	}
	return sensors
}

func (g *Generator) placeTown(sensors analysis.Layout) (town []response) {
	azimuths := g.config.Directions
	if len(azimuths) == 0 {
		for range townSources {
			azimuths = append(azimuths, 360*g.random.Float64())
		}
	}
	origin := sensors[0]
	var extent float64
	for _, p := range sensors {
		extent = max(extent, origin.Distance(p))
	}
	for _, azimuth := range azimuths {
		distance := extent + nearestSource*math.Pow(farthestSource/nearestSource, g.random.Float64())
		east, north := math.Sincos(azimuth * math.Pi / 180)
		source := g.pointResponse(sensors, origin.X+distance*east, origin.Y+distance*north, binCount)
		// A far source is stronger by what it loses in spreading, so damping alone makes it fainter and lower.
		strength := math.Sqrt(distance) * math.Exp(sourceSpread*g.random.NormFloat64())
		source.shape(func(float64) float64 { return strength })
		town = append(town, source)
	}
	return town
}

// addCorner adds a frame of the town and its traffic.
func (g *Generator) addCorner() {
	for _, source := range g.corner.town {
		for i := range g.draws {
			g.draws[i] = gaussian(g.random)
		}
		source.addTo(g.spectra, g.corner.townGain, g.draws[:])
	}
	g.addOwnNoise()
	g.addSpectra(true)
	for _, l := range g.corner.lanes {
		g.addTraffic(l)
	}
	g.addSpectra(false)
}
