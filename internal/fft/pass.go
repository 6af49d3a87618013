package fft

// A pass is one step of Stockham's transform, which copies between two buffers
// and so needs no reordering at the end. It cuts the input into radix parts, and
// transforms across them. Each run of stride such transforms shares its twiddle
// factors, and its outputs lie stride apart.
type pass struct {
	radix, stride int
	twiddles      []complex128 // radix−1 for each run; those of the first are 1
}

func newPass(points, radix, stride int) pass {
	runs := points / radix / stride
	p := pass{radix, stride, make([]complex128, 0, runs*(radix-1))}
	for run := range runs {
		for k := 1; k < radix; k++ {
			p.twiddles = append(p.twiddles, root(k*run, runs*radix))
		}
	}
	return p
}

func (p pass) run(dst, x []complex128) {
	switch p.radix {
	case 2:
		radix2(dst, x, p.twiddles, p.stride)
	case 3:
		radix3(dst, x, p.twiddles, p.stride)
	case 4:
		radix4(dst, x, p.twiddles, p.stride)
	default:
		radix5(dst, x, p.twiddles, p.stride)
	}
}

func scale(by float64, z complex128) complex128 { return complex(by*real(z), by*imag(z)) }

// turn returns −i·z.
func turn(z complex128) complex128 { return complex(imag(z), -real(z)) }

func radix2(dst, x, w []complex128, stride int) {
	n := len(x) / 2
	x0, x1 := x[:n], x[n:][:n]
	to, left := 0, stride
	for i, a := range x0 {
		dst[to], dst[to+stride] = a+x1[i], w[0]*(a-x1[i])
		if to, left = to+1, left-1; left == 0 {
			to, left, w = to+stride, stride, w[1:]
		}
	}
}

func radix3(dst, x, w []complex128, stride int) {
	const sin120 = 0.8660254037844386467637231707529362
	n := len(x) / 3
	x0, x1, x2 := x[:n], x[n:][:n], x[2*n:][:n]
	to, left := 0, stride
	for i, a := range x0 {
		sum, across := x1[i]+x2[i], turn(scale(sin120, x1[i]-x2[i]))
		dst[to], a = a+sum, a-scale(0.5, sum)
		dst[to+2*stride] = w[1] * (a - across)
		dst[to+stride] = w[0] * (a + across)
		if to, left = to+1, left-1; left == 0 {
			to, left, w = to+2*stride, stride, w[2:]
		}
	}
}

func radix4(dst, x, w []complex128, stride int) {
	n := len(x) / 4
	x0, x1, x2, x3 := x[:n], x[n:][:n], x[2*n:][:n], x[3*n:][:n]
	to, left := 0, stride
	for i, first := range x0 {
		a, b, c, d := first+x2[i], first-x2[i], x1[i]+x3[i], turn(x1[i]-x3[i])
		if i < stride {
			dst[to+3*stride], dst[to+2*stride], dst[to+stride] = b-d, a-c, b+d
		} else {
			dst[to+3*stride] = w[2] * (b - d)
			dst[to+2*stride] = w[1] * (a - c)
			dst[to+stride] = w[0] * (b + d)
		}
		dst[to] = a + c
		if to, left = to+1, left-1; left == 0 {
			to, left, w = to+3*stride, stride, w[3:]
		}
	}
}

func radix5(dst, x, w []complex128, stride int) {
	const (
		cos72, sin72   = 0.3090169943749474241022934171828191, 0.9510565162951535721164393333793821
		cos144, sin144 = -0.8090169943749474241022934171828191, 0.5877852522924731291687059546390728
	)
	n := len(x) / 5
	x0, x1, x2, x3, x4 := x[:n], x[n:][:n], x[2*n:][:n], x[3*n:][:n], x[4*n:][:n]
	to, left := 0, stride
	for i, first := range x0 {
		outer, inner := x1[i]+x4[i], x2[i]+x3[i]
		dst[to] = first + outer + inner
		a, b := first+scale(cos72, outer)+scale(cos144, inner), first+scale(cos144, outer)+scale(cos72, inner)
		outer, inner = turn(x1[i]-x4[i]), turn(x2[i]-x3[i])
		c, d := scale(sin72, outer)+scale(sin144, inner), scale(sin144, outer)-scale(sin72, inner)
		if i < stride {
			dst[to+4*stride], dst[to+3*stride], dst[to+2*stride], dst[to+stride] = a-c, b-d, b+d, a+c
		} else {
			dst[to+4*stride] = w[3] * (a - c)
			dst[to+3*stride] = w[2] * (b - d)
			dst[to+2*stride] = w[1] * (b + d)
			dst[to+stride] = w[0] * (a + c)
		}
		if to, left = to+1, left-1; left == 0 {
			to, left, w = to+4*stride, stride, w[4:]
		}
	}
}
