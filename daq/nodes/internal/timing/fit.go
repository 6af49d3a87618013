package timing

// curvedReach is how far a change of frequency is trusted to go on, in seconds.
const curvedReach = 12

// A pair is one pulse on two scales.
type pair struct{ grid, node float64 }

// A curve gives node time as a polynomial in grid time, about an origin.
type curve struct {
	origin            pair
	level, rate, bend float64
}

func (c curve) at(grid float64) float64 {
	x := grid - c.origin.grid
	near := max(-curvedReach, min(x, curvedReach))
	return c.origin.node + c.level + c.rate*x + c.bend*near*(2*x-near)
}

// fit returns the least-squares line or parabola through two or more pulses. It
// uses polynomials that are orthogonal on them, and so solves no equations.
func fit(pulses []pair, curved bool) curve {
	c := curve{origin: pulses[len(pulses)-1]}
	n := float64(len(pulses))
	var mean, uu, uuu, uy float64
	for _, p := range pulses {
		mean += (p.grid - c.origin.grid) / n
	}
	for _, p := range pulses {
		u, y := p.grid-c.origin.grid-mean, p.node-c.origin.node
		uu, uuu, uy = uu+u*u, uuu+u*u*u, uy+u*y
		c.level += y / n
	}
	c.rate = uy / uu
	if curved {
		var qq, qy float64
		for _, p := range pulses {
			u := p.grid - c.origin.grid - mean
			q := u*u - uuu/uu*u - uu/n
			qq, qy = qq+q*q, qy+q*(p.node-c.origin.node)
		}
		c.bend = qy / qq
		c.level, c.rate = c.level-c.bend*uu/n, c.rate-c.bend*uuu/uu
	}
	c.level, c.rate = c.level-c.rate*mean+c.bend*mean*mean, c.rate-2*c.bend*mean
	return c
}
