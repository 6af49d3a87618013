// The fields that name and place a site.
import { card, element, fill, note } from "../dom.js";
import { coordinates } from "../format.js";
import { phrases } from "../language.js";
import { labelled, type } from "./form.js";

/** @import { Location, Site } from "../types.js" */

const say = phrases({
  site: ["Site", "地点"],
  name: ["Site name", "地点名"],
  notes: ["Notes", "メモ"],
  position: ["Position (latitude, longitude)", "位置（緯度, 経度）"],
  example: ["e.g. 35.4660, 139.6223", "例: 35.4660, 139.6223"],
  invalid: ["Give latitude, then longitude, in decimal degrees, as in 35.4660, 139.6223.", "緯度、経度の順に 10 進の度で入力してください。例: 35.4660, 139.6223"],
  fix: ["GNSS: {place}. It is used if this is left empty.", "GNSS: {place}。空欄のときはこの位置を使います。"],
  noFix: ["No GNSS fix. Type the position, or add it later.", "GNSS は測位していません。位置は入力するか、後から追加できます。"],
});

/** @param {string} text @returns {Location | undefined} */
function parsePosition(text) {
  const number = String.raw`([-+]?\d+(?:\.\d+)?)°?`;
  const match = text.normalize("NFKC").replaceAll("−", "-").trim().match(new RegExp(String.raw`^\(?${number}(?:\s*[,、]\s*|\s+)${number}\)?$`));
  if (!match) return undefined;
  const [latitude, longitude] = [Number(match[1]), Number(match[2])];
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180 ? { latitude, longitude, source: "typed" } : undefined;
}

/** @param {Site} site what the fields start with */
export function siteFields(site) {
  const name = element("input", { name: "site", defaultValue: site.name, maxLength: 200, autocomplete: "off" });
  const notes = element("textarea", { name: "notes", defaultValue: site.notes ?? "", maxLength: 10000, rows: 2 });
  const position = element("input", { name: "position", defaultValue: site.location ? coordinates(site.location) : "", placeholder: say("example"), autocomplete: "off" });
  position.addEventListener("input", () => position.setCustomValidity(!position.value.trim() || parsePosition(position.value) ? "" : say("invalid")));
  const receiver = note();
  return {
    node: card(say("site"), labelled(say("name"), name), labelled(say("notes"), notes), labelled(say("position"), position), receiver),
    /** @returns {Site} */
    read: () => ({ name: name.value, notes: notes.value, location: position.value === position.defaultValue ? site.location : parsePosition(position.value) }),
    /** Takes over another site's name and notes, but never its position. @param {Site} other */
    copy(other) {
      type(name, other.name);
      type(notes, other.notes ?? "");
    },
    /** @param {Location | null} fix */
    showFix: (fix) => fill(receiver, fix ? say("fix", { place: coordinates(fix) }) : say("noFix")),
  };
}
