// The colours of Vs30, in the list and on the map. They darken towards soft ground,
// so their order survives glare and colour blindness, and change at the NEHRP limits.

/** Each colour holds from its Vs30, in m/s, up to the next. @type {[number, string][]} */
export const shades = [[0, "#4a0c6b"], [150, "#a52c60"], [180, "#dd513a"], [250, "#f98e09"], [360, "#f5db4c"], [760, "#fcffd0"]];

export const noShade = "#9a9a9a";

/** @param {import("../types.js").Estimate | null} vs30 */
export const shadeOf = (vs30) => (vs30 ? shades.filter(([from]) => vs30.value >= from).at(-1)?.[1] : undefined) ?? noShade;
