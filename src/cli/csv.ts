import Papa from 'papaparse';

/** Lines of CSV. Numbers have the digits that give them back exactly, and text is never taken for a formula. */
export function csvLines(rows: (string | number)[][]): string {
  return rows.length === 0 ? '' : `${Papa.unparse(rows, { newline: '\n', escapeFormulae: true })}\n`;
}
