package synth

import (
	"math"
	"slices"

	"tsuji/analysis"
)

// The lanes of a street corner and their vehicles. All are chosen.
const (
	// A lane runs from nearestLane to farthestLane metres outside its leg.
	nearestLane, farthestLane = 4, 9
	// It has a bump every bumpSpacing metres, out to laneReach on either side of the corner.
	bumpSpacing, laneReach = 10, 80
	// A vehicle shakes a bump while it is within about bumpReach metres of it.
	bumpReach = 6
	// Speeds are in m/s.
	slowestVehicle, fastestVehicle = 7, 14
	// vehicleSpread is the standard deviation of the logarithm of a vehicle's amplitude.
	vehicleSpread = 0.7
	// A mean vehicle brings the verticals as much energy as so many seconds of the town do.
	vehicleEnergy = 80
	// Vehicles shake the ground from about trafficLow to trafficHigh hertz, and not at all above trafficLimit.
	trafficLow, trafficHigh, trafficLimit = 3, 20, 50
)

const (
	frameSeconds = float64(frameLength) / Rate
	// approachSeconds is for how long a vehicle can be felt before it passes the corner, and after.
	approachSeconds = float64(laneReach+3*bumpReach) / slowestVehicle
)

// A kerb is a line that has all the sensors on one side.
type kerb struct {
	x, y               float64 // its point nearest the corner
	alongX, alongY     float64 // unit vectors
	outwardX, outwardY float64
}

// kerbs returns one along each leg, from the first sensor to the second and to the third.
// A leg that is missing or has no length, as in a huddle, is taken to run east or north.
func kerbs(layout analysis.Layout) []kerb {
	origin := layout[0]
	both := []kerb{{alongX: 1}, {alongY: 1}}
	for i, end := range layout[1:min(len(layout), 3)] {
		if length := origin.Distance(end); length > 0 {
			both[i] = kerb{alongX: (end.X - origin.X) / length, alongY: (end.Y - origin.Y) / length}
		}
	}
	for i := range both {
		k, other := &both[i], both[1-i]
		side := math.Copysign(1, k.alongX*other.alongY-k.alongY*other.alongX)
		k.outwardX = side * k.alongY
		k.outwardY = -side * k.alongX
		var beyond float64
		for _, p := range layout {
			beyond = max(beyond, (p.X-origin.X)*k.outwardX+(p.Y-origin.Y)*k.outwardY)
		}
		k.x = origin.X + beyond*k.outwardX
		k.y = origin.Y + beyond*k.outwardY
	}
	return both
}

// A lane is a row of bumps, each a point source while a vehicle crosses it. Times are seconds from the start of the frame.
type lane struct {
	bumps    []bump
	gain     float64
	vehicles []vehicle
	// next is when the first vehicle that is yet to be drawn passes the corner.
	next float64
	// signal is scratch, for a bump's spectrum.
	signal []complex128
}

type bump struct {
	along float64 // metres from the corner
	response
}

type vehicle struct {
	passes   float64 // when it is at the corner
	velocity float64 // m/s along the lane
	size     float64 // its mean square is 1
}

// newLane lays a lane outside a kerb. background is the town's loudness.
func (g *Generator) newLane(k kerb, sensors analysis.Layout, background float64) *lane {
	l := &lane{next: g.headway() - approachSeconds, signal: make([]complex128, frameLength/2+1)}
	offset := nearestLane + (farthestLane-nearestLane)*g.random.Float64()
	var power float64
	for along := float64(-laneReach); along <= laneReach; along += bumpSpacing {
		x := k.x + offset*k.outwardX + along*k.alongX
		y := k.y + offset*k.outwardY + along*k.alongY
		b := bump{along, g.pointResponse(sensors, x, y, trafficLimit*frameLength/Rate)}
		b.shape(func(f float64) float64 {
			return f / math.Hypot(f, trafficLow) / math.Hypot(1, f/trafficHigh) * math.Cos(math.Pi/2*f/trafficLimit)
		})
		power += loudness(b.power)
		l.bumps = append(l.bumps, b)
	}
	secondsOnBump := math.Sqrt(math.Pi) * bumpReach / ((slowestVehicle + fastestVehicle) / 2.0)
	// White noise of unit variance has a power of frameLength in each bin.
	l.gain = gainFor(vehicleEnergy*background, power*secondsOnBump*frameLength)
	return l
}

// headway draws the seconds from one vehicle to the next in a lane, which has half of the traffic.
func (g *Generator) headway() float64 { return g.random.ExpFloat64() * 2 * 60 / g.config.Traffic }

// addTraffic adds a frame of a lane to the spectra, and moves the lane on by a step.
func (g *Generator) addTraffic(l *lane) {
	for l.next < frameSeconds+approachSeconds {
		speed := slowestVehicle + (fastestVehicle-slowestVehicle)*g.random.Float64()
		velocity := math.Copysign(speed, g.random.NormFloat64())
		size := math.Exp(vehicleSpread * (g.random.NormFloat64() - vehicleSpread))
		l.vehicles = append(l.vehicles, vehicle{l.next, velocity, size})
		l.next += g.headway()
	}
	for _, b := range l.bumps {
		if g.shake(b.along, l.vehicles) {
			b.addTo(g.spectra, l.gain, g.fft.Coefficients(l.signal, g.frame))
		}
	}
	const step = float64(frameStep) / Rate
	l.next -= step
	for i := range l.vehicles {
		l.vehicles[i].passes -= step
	}
	l.vehicles = slices.DeleteFunc(l.vehicles, func(v vehicle) bool { return v.passes < -approachSeconds })
}

// shake fills the frame with the force on a bump, and reports whether there is any.
// The force is tapered, and not the waves, so that none comes round from the frame's end to its start.
func (g *Generator) shake(along float64, vehicles []vehicle) (shaken bool) {
	clear(g.frame)
	for _, v := range vehicles {
		centre := (v.passes + along/v.velocity) * Rate
		width := bumpReach / math.Abs(v.velocity) * Rate
		for i := max(0, int(centre-4*width)); i < min(frameLength, int(centre+4*width)); i++ {
			away := (float64(i) - centre) / width
			g.frame[i] += v.size * math.Exp(-away*away/2) * sineTaper[i] * g.random.NormFloat64()
			shaken = true
		}
	}
	return shaken
}
