package analysis

import (
	"fmt"
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r3"

	"tsuji/internal/table"
)

var geographicColumns = []table.Column{
	nameColumn,
	{Name: "longitude", Aliases: []string{"lon", "long", "lng", "lon.", "long.", "経度"}},
	{Name: "latitude", Aliases: []string{"lat", "lat.", "緯度"}},
}

// The WGS 84 ellipsoid.
const (
	equatorialRadius    = 6378137.0
	eccentricitySquared = 6.69437999014e-3
)

// signedDegrees turns the like of "35.1° S" into "-35.1".
func signedDegrees(cell, positive, negative string) string {
	signed := strings.Trim(cell, "° "+positive)
	if rest := strings.Trim(cell, negative); rest != cell {
		signed = "-" + strings.Trim(rest, "° ")
	}
	if _, ok := table.Number(signed); !ok {
		return cell
	}
	return signed
}

// project maps longitudes (X) and latitudes (Y) onto the plane that touches the
// Earth at the first of them. Within 100 km, distances are true to about 1 in 10,000.
func project(degrees Layout, rows []table.Row) (Layout, error) {
	origin, east, north := onEarth(degrees[0])
	layout := make(Layout, len(degrees))
	decimals, nearest := 0, math.Inf(1)
	for i, p := range degrees {
		if math.Abs(p.Y) > 90 || math.Abs(p.X) > 360 {
			return nil, rows[i].Errorf("a latitude of %g and a longitude of %g are not decimal degrees; are they swapped?", p.Y, p.X)
		}
		point, _, _ := onEarth(p)
		offset := r3.Sub(point, origin)
		if r3.Norm(offset) > 300e3 {
			return nil, rows[i].Errorf("%s is over 300 km from %s", p.Name, degrees[0].Name)
		}
		layout[i] = Position{p.Name, r3.Dot(offset, east), r3.Dot(offset, north)}
		if i > 0 {
			nearest = min(nearest, layout[i].Distance(layout[0]), layout[i].Distance(layout[i-1]))
		}
		for _, cell := range rows[i].Cells[1:] {
			if mark := strings.IndexAny(cell, ".,"); mark >= 0 {
				decimals = max(decimals, len(cell)-mark-1)
			}
		}
	}
	// Velocities are proportional to distances, so rounding goes straight into them.
	if step := 111e3 * math.Pow10(-decimals); decimals < 6 && step > nearest/4 {
		return nil, fmt.Errorf("degrees with %d decimals are rounded to %.0f m, too coarse for sensors %.0f m apart: give more decimals, or x and y in metres",
			decimals, step, nearest)
	}
	return layout, nil
}

// onEarth returns the geocentric place of a longitude and latitude, and the directions there.
func onEarth(p Position) (point, east, north r3.Vec) {
	sinLon, cosLon := math.Sincos(p.X * math.Pi / 180)
	sinLat, cosLat := math.Sincos(p.Y * math.Pi / 180)
	radius := equatorialRadius / math.Sqrt(1-eccentricitySquared*sinLat*sinLat)
	return r3.Vec{X: radius * cosLat * cosLon, Y: radius * cosLat * sinLon, Z: radius * (1 - eccentricitySquared) * sinLat},
		r3.Vec{X: -sinLon, Y: cosLon},
		r3.Vec{X: -sinLat * cosLon, Y: -sinLat * sinLon, Z: cosLat}
}
