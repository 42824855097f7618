/** Files by their paths within what was dropped or chosen, such as "car/textures/paint.png". */
export type NamedFiles = Map<string, File>;

/** The files of an `<input type="file">`. */
export function chosenFiles(files: Iterable<File>): NamedFiles {
  return new Map(Array.from(files, (file) => [file.webkitRelativePath || file.name, file]));
}

/** The files of a drop, with all that its folders hold. Call it while the event is being handled. */
export async function droppedFiles(transfer: DataTransfer): Promise<NamedFiles> {
  const entries = Array.from(transfer.items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (entries.length === 0) return chosenFiles(transfer.files);
  const files: NamedFiles = new Map();
  for (const entry of entries) {
    if (entry.isFile) {
      const file = await new Promise<File>((take, fail) => (entry as FileSystemFileEntry).file(take, fail));
      files.set(entry.fullPath.slice(1), file);
      continue;
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    for (let more = true; more;) {
      const batch = await new Promise<FileSystemEntry[]>((take, fail) => reader.readEntries(take, fail));
      entries.push(...batch.filter(({ name }) => !name.startsWith(".")));
      more = batch.length > 0;
    }
  }
  return files;
}
