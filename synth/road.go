package synth

import (
	"math"
	"math/cmplx"
)

const (
	roadDistance   = 25.0 // m south of the southernmost sensor
	vehicleSeconds = 12   // for which a vehicle shakes the ground
	soilDamping    = 0.02
)

// addVehicle adds a vehicle that drives east or west along the road. Each second
// it sends out a burst of cylindrical waves from where it then is.
func (g *Generator) addVehicle() {
	road := math.Inf(1)
	for _, p := range g.config.Layout {
		road = min(road, p.Y-roadDistance)
	}
	speed := math.Copysign(8+6*g.random.Float64(), g.random.NormFloat64())
	strength := 5 * math.Exp(0.6*g.random.NormFloat64())
	start := Rate + g.random.IntN(frameStep)
	burst := make([]complex128, frameLength/2+1)
	for second := range vehicleSeconds {
		fade := math.Sin(math.Pi * (float64(second) + 0.5) / vehicleSeconds)
		clear(g.frame)
		for i := range 2 * Rate {
			g.frame[start+second*Rate+i] = strength * fade * math.Sin(math.Pi*float64(i)/(2*Rate)) * g.random.NormFloat64()
		}
		x := g.config.Layout[0].X + speed*(float64(second)-vehicleSeconds/2)
		g.radiate(g.fft.Coefficients(burst, g.frame), x, road)
	}
	g.addSpectra(false)
}

// radiate adds the waves from a point source to every sensor's spectra.
func (g *Generator) radiate(burst []complex128, x, y float64) {
	for sensor, p := range g.config.Layout {
		r := math.Hypot(p.X-x, p.Y-y)
		spread := math.Sqrt(roadDistance / r / frameLength)
		for _, mode := range append([][]bin{g.fundamental}, g.others...) {
			for i, b := range mode {
				if b.faint() {
					continue
				}
				f := float64(i) * binSpacing
				size := spread * f / math.Sqrt(f*f+64) * math.Exp(-soilDamping*b.wavenumber*r)
				g.addWave(sensor, i, b, burst[i]*cmplx.Rect(size, -b.wavenumber*r), (p.X-x)/r, (p.Y-y)/r)
			}
		}
	}
}

// addWalker adds a few footfalls that only the nearest sensor feels.
func (g *Generator) addWalker() {
	channels := g.sum[len(Components)*g.random.IntN(len(g.config.Layout)):][:len(Components)]
	at := g.random.IntN(frameStep)
	strength := 4e4 * math.Exp(0.5*g.random.NormFloat64())
	for range 3 + g.random.IntN(4) {
		for c, channel := range channels {
			size, ring := strength*(0.5+g.random.Float64()), 10+15*g.random.Float64()
			if c > 0 {
				size /= 2
			}
			for i := range Rate / 2 {
				t := float64(i) / Rate
				channel[at+i] += size * math.Exp(-t*ring) * math.Sin(2*math.Pi*ring*t)
			}
		}
		at += Rate/2 + g.random.IntN(Rate/10)
	}
}
