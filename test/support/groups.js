/** The entries of `groups` that are named on the command line, or all of them. */
export function selected(groups, names) {
  const unknown = names.find((name) => !(name in groups));
  if (unknown)
    throw new Error(`There is no group "${unknown}". The groups are ${Object.keys(groups).join(', ')}.`);
  return Object.entries(groups).filter(([name]) => names.length === 0 || names.includes(name));
}
