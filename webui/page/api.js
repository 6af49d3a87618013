// The unit's HTTP API, and the parts of its replies that the page uses.

/**
 * @typedef {{value: number, low: number, high: number}} Estimate
 * @typedef {{code: string, message: string}} Finding
 * @typedef {{kept: number, rejected: number}} Windows
 * @typedef {{name: string, x: number, y: number}} Position
 * @typedef {{kind: string, simulated: boolean, sensors: {name: string}[], layout?: Position[], duration?: number}} Source
 * @typedef {{folder: string, elapsed: number, duration: number, analysed: number}} Progress
 * @typedef {{source: Source, recording: Progress | null, error?: string}} Status
 * @typedef {{site: {name: string}, legs: {a: number, b: number, angle: number} | null, duration: number}} Plan
 * @typedef {{rate: number, start: number, channels: {sensor: string, component: string, samples: (number | null)[]}[]}} Traces
 * @typedef {{site: {name: string}, created: string, state: string, simulated: boolean, true_c40?: number}} Survey
 * @typedef {Survey & {folder: string, vs30: Estimate | null, grade: string, error?: string}} Summary
 * @typedef {{array: ArrayResult, hv: HVResult[]}} Result
 */

/**
 * @typedef {object} ArrayResult
 * @property {Estimate | null} c40
 * @property {Estimate | null} vs30
 * @property {{nehrp: string[], eurocode8: string[], asce7_22: string[]} | null} site_class_range
 * @property {string} grade
 * @property {number} duration
 * @property {Finding[]} findings
 * @property {{windows: Windows}[]} sensors
 * @property {{frequency: number, velocity: number, low: number, high: number}[]} dispersion
 * @property {{frequency: number[], pairs: {stations: string[], distance: number, real: number[]}[]}} coherence
 */

/**
 * @typedef {object} HVResult
 * @property {string} station
 * @property {{frequency: number, amplitude: number} | null} peak
 * @property {{reliable: boolean, clear: boolean} | null} sesame
 * @property {{frequency: number, ratio: number}[]} curve
 * @property {Finding[]} findings
 */

/**
 * @template T
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @returns {Promise<T>}
 */
async function call(method, path, body) {
  const response = await fetch(`api/v1/${path}`, {
    method,
    headers: { "Content-Type": "application/json" },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(60_000),
  }).catch(() => {
    throw new Error("The unit does not answer. A recording does not need this page.");
  });
  const reply = await response.json();
  if (!response.ok) throw new Error(reply.error);
  return reply;
}

export const api = {
  /** @returns {Promise<Status>} */
  status: () => call("GET", "status"),
  /** @param {Plan} plan @returns {Promise<{folder: string}>} */
  start: (plan) => call("POST", "recording", plan),
  /** @returns {Promise<Status>} */
  stop: () => call("DELETE", "recording"),
  /** @returns {Promise<Traces | null>} */
  traces: () => call("GET", "recording/traces"),
  /** @returns {Promise<{surveys: Summary[]}>} */
  surveys: () => call("GET", "surveys"),
  /** @param {string} folder @returns {Promise<{survey: Survey, result: Result}>} */
  survey: (folder) => call("GET", `surveys/${encodeURIComponent(folder)}`),
};
