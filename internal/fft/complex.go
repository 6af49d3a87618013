package fft

// A Complex transforms complex sequences of one length. It holds scratch space.
type Complex struct {
	passes []pass
	spare  []complex128
}

// NewComplex prepares for a length without a prime factor above 5.
func NewComplex(n int) *Complex {
	c := &Complex{spare: make([]complex128, n)}
	radices, _ := factors(n)
	stride := 1
	for _, radix := range radices {
		c.passes = append(c.passes, newPass(n, radix, stride))
		stride *= radix
	}
	return c
}

// Transform replaces x by the sums of x[j]·e^(−2πijk/n), unscaled. Between two
// conjugations it is the inverse transform.
func (c *Complex) Transform(x []complex128) {
	copy(x, c.run(x))
}

// run overwrites x, and returns the sums in either x or the scratch space.
func (c *Complex) run(x []complex128) []complex128 {
	spare := c.spare
	for _, p := range c.passes {
		p.run(spare, x)
		x, spare = spare, x
	}
	return x
}
