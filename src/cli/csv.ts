import Papa from 'papaparse';

/** Lines of CSV. Numbers have the digits that give them back exactly, and text is never taken for a formula. */
export function csvLines(rows: (string | number)[][]): string {
  return rows.length === 0 ? '' : `${Papa.unparse(rows, { newline: '\n', escapeFormulae: true })}\n`;
}

/** The names in the first line of such text, as they were given. */
export function csvHeaderOf(text: string): string[] {
  const [names] = Papa.parse<string[]>(text, { delimiter: ',', newline: '\n', preview: 1 }).data;
  return names.map((name) => name.replace(/^'(?=[=+\-@\t\r])/, ''));
}
