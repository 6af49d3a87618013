// The page loads uPlot as a classic script, which defines this global.
import Plot = require("uplot");
export = Plot;
export as namespace uPlot;
