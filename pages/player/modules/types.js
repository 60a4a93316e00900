// The shapes of the data that the Python files beside this folder write. Numbers come as text.

/**
 * @typedef {object} Cell
 * @property {number} k
 * @property {number} m Its row, which lies between wires m and m − 1.
 * @property {number} s Its column. The pivots are in column 0.
 * @property {"pivot" | "start" | "computed" | "free" | "breakdown" | "unknown"} kind
 * @property {string} [text] Its value, shortened. A cell that has no value has no text.
 * @property {string} [full] Its value without loss, if `text` is rounded.
 * @property {string} [typed] A starting value as one would type it.
 * @property {number} [size]
 * @property {[number, number]} [entry] The row and column of the entry of L, or of A, that fixes it.
 * @property {string} [l] That entry's value.
 * @property {string} [others] The sum over the other paths.
 * @property {string} [numerator]
 * @property {string} [denominator]
 * @property {number[]} [answer] The real and imaginary parts of its value.
 */

/**
 * A column's formula is the same in every row, so it names cells by how far back they lie.
 * @typedef {object} Column
 * @property {string} name
 * @property {string} colour
 * @property {number[][]} terms The other paths.
 * @property {number[][]} [descents] From A, these others end with the ramp down.
 * @property {number[]} divisor The rest of the cell's own path.
 * @property {number[]} reads All cells in `terms` or `divisor`.
 * @property {string} caption
 */

/**
 * @typedef {object} Table
 * @property {string} side
 * @property {string} title
 * @property {string} symbol
 * @property {string} matrixCaption
 * @property {string} entrySymbol
 * @property {string} pivotSource
 * @property {number} p
 * @property {Column[]} columns
 * @property {Cell[]} cells
 * @property {number} typicalSize
 * @property {string[][]} L Row i holds L[i, i], L[i, i − 1], …
 * @property {Record<string, number[]>} orders
 * @property {number | null} broken
 * @property {Record<string, string>} captions
 * @property {boolean} [isFrame] It shows one frame of a drag.
 * @property {FromA} [fromA] With q ≤ 1, this turns it into the table from A.
 * @property {boolean} [isFromA]
 * @property {string[]} [above] From A, these are the entries above its diagonal.
 * @property {{preset: string, label: string} | null} [remedy] This start has no breakdown.
 */

/**
 * @typedef {object} FromA
 * @property {Pick<Column, "terms" | "descents" | "divisor">[]} columns
 * @property {Record<number, string[]>} working Each cell's numerator, denominator and others.
 * @property {Record<string, string>} captions
 */

/**
 * @typedef {object} Band
 * @property {string} name
 * @property {string} colour
 * @property {number} p
 * @property {number} q
 * @property {string[][]} rows
 * @property {string} [about]
 */

/**
 * @typedef {object} Factor
 * @property {string} name
 * @property {string} colour
 * @property {string} side
 * @property {number} s The column of that side's table that lies beside its diagonal.
 * @property {boolean} [hasPivots]
 * @property {string[]} [off]
 */

/** @typedef {{texts: string[][], typed: string[][], p: number, q: number}} Entries All of A. */

/**
 * @typedef {object} Content
 * @property {Table[]} tables
 * @property {Band} A It has as many rows as the tables.
 * @property {string[][]} U Row i holds U[i, i], U[i, i + 1], …
 * @property {number[][]} eliminated See `elimination_terms` in the package.
 * @property {Entries | null} [entries]
 * @property {boolean} isCut A zero pivot or the budget of digits ends the tables early.
 * @property {string} arithmetic
 * @property {Factor[]} factors
 * @property {Band} [product]
 */

/**
 * The frames of a drag. Each list has an item for each value of the dragged cell.
 * @typedef {object} Sweep
 * @property {string[]} values As one would type them.
 * @property {string[]} texts As the cell shows them.
 * @property {string[]} tables The γ's beside the pivots, between spaces.
 * @property {string[]} growth
 * @property {string[]} error
 * @property {number[]} heights
 * @property {number[]} breakdowns Positions among the values.
 * @property {number} present
 * @property {string[]} ends
 * @property {string} arithmetic
 */

/**
 * A part of an equation is a sign, an arrow or a matrix. An entry is its text, its colour and
 * whether it is boxed.
 * @typedef {[string, string, boolean] | null} PartEntry
 * @typedef {{name: string, rows: PartEntry[][], heads?: string[]}} MatrixPart
 * @typedef {string | {arrow: string, colour: string} | MatrixPart} Part
 */

/**
 * @typedef {object} Tour
 * @property {{title: string, text: string}[]} steps
 * @property {Part[]} elimination
 * @property {Part[]} cascade
 * @property {Table[]} tables The example's table, and the same from other values of γ₂.
 * @property {{k: number, paths: {cells: number[], text: string}[]}} traced
 * @property {number} asked
 */

/** @typedef {Record<string, string | number>} Place Where a player stands: its step, and more. */

/**
 * @typedef {object} Entry
 * @property {string} [text]
 * @property {number} [k] The cell of a table that the entry is, or that it fixes.
 * @property {string} [side]
 * @property {string} [kind]
 * @property {boolean} [isUnit]
 * @property {number} [level]
 */

/**
 * @typedef {object} Matrix
 * @property {string} name
 * @property {string} [colour]
 * @property {string} [about]
 * @property {number} n
 * @property {number} p
 * @property {number} q
 * @property {(i: number, j: number) => Entry} at An entry inside the band.
 */

export {};
