// The files that wait to be imported. They may be dropped on any view.
import { address } from "../address.js";

/** @type {File[]} */
export let chosen = [];

/** @param {File[]} files */
export function choose(files) {
  chosen = files;
  dispatchEvent(new Event("chosen"));
}

/** Adds files to those that wait. Files that look alike are all kept: they may be from two sensors' folders. @param {File[]} files */
export const add = (files) => choose([...chosen, ...files]);

/** The files in and under an entry, but for hidden ones. @param {FileSystemEntry} entry @returns {Promise<File[]>} */
async function filesOf(entry) {
  if (entry.isFile) return [await new Promise((resolve, reject) => /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject))];
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const batch = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (batch.length === 0) return files;
    for (const child of batch.filter(({ name }) => !name.startsWith("."))) files.push(...(await filesOf(child)));
  }
}

/** @param {DragEvent} event */
const ours = ({ dataTransfer, target }) => dataTransfer?.types.includes("Files") && !(target instanceof HTMLInputElement && target.id === "layout");

export function acceptDrops() {
  addEventListener("dragover", (event) => ours(event) && event.preventDefault());
  addEventListener("drop", async (event) => {
    if (!event.dataTransfer || !ours(event)) return;
    event.preventDefault();
    // Both lists are emptied once this handler first waits.
    const [plain, entries] = [[...event.dataTransfer.files], [...event.dataTransfer.items].flatMap((item) => item.webkitGetAsEntry() ?? [])];
    add(entries.some((entry) => entry.isDirectory) ? (await Promise.all(entries.map(filesOf))).flat() : plain);
    location.hash = address("import");
  });
}
