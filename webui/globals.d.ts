// The page loads uPlot as a classic script, which defines this global. Leaflet's
// own types declare L in the same way.
import Plot = require("uplot");
export = Plot;
export as namespace uPlot;
