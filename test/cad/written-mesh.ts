const section = (name, lines) =>
  `$${name}\n${lines.length}\n${lines.map((line) => `${line}\n`).join("")}$End${name}\n`;
const numbered = (lines) => lines.map((line, i) => `${i + 1} ${line}`);

/** A mesh in format 2.2, from the lines of its sections. Nodes and elements get their numbers here. */
export const meshText = (nodes, elements, names = []) =>
  `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n${section("PhysicalNames", names)}${section("Nodes", numbered(nodes))}${section("Elements", numbered(elements))}`;
