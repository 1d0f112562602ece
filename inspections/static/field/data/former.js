// Rings that have left the download, replaced or moved to another site, while their machine had unfinished work.
// They are kept beside the pack, so that the work can still be saved. No list shows them.

const NOTHING = { sites: [], machines: [], bearings: [] };

// The download with the former rings, and their machines and sites.
export function withFormer({ pack, former = NOTHING }) {
  const both = Object.keys(NOTHING).map((name) => [name, [...pack[name], ...former[name]]]);
  return { ...pack, ...Object.fromEntries(both) };
}

// What to store of the download `pack`, in place of `kept`. `drafts` are those of its person.
export function keepingFormer(pack, kept, drafts) {
  if (!kept) return { pack };
  const before = withFormer(kept);
  const begun = new Set(drafts.map(({ value }) => value.machine));
  const left = (name, isWanted) =>
    before[name].filter((one) => isWanted(one) && !pack[name].some(({ id }) => id === one.id));
  const machines = left("machines", ({ id }) => begun.has(id));
  const sites = left("sites", ({ id }) => machines.some(({ site }) => site === id));
  // A task points into its own download's figures, and could show another ring's torque in this one.
  const bearings = left("bearings", ({ machine }) => begun.has(machine)).map((bearing) => ({
    ...bearing,
    tasks: bearing.tasks.map((task) => ({ ...task, figures: null })),
  }));
  const methods = { ...(bearings.length > 0 && before.words.methods), ...pack.words.methods };
  return { pack: { ...pack, words: { ...pack.words, methods } }, former: { sites, machines, bearings } };
}
