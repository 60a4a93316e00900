// The shapes of the data that the Python files beside this folder write. Numbers come as text.

/**
 * These are the ways to write one number: without loss, as usual, and then with fewer digits. A
 * short number has only the first. Each rounded form begins with ≈.
 * @typedef {string[]} Forms
 * @typedef {[row: number, column: number]} Position
 */

/**
 * @typedef {object} Cell
 * @property {number} id Cells are numbered along the rows of the whole network.
 * @property {number} m Its row, which lies between wires m and m − 1.
 * @property {number} x Its column of the network. The pivots are in column p.
 * @property {"lower" | "upper"} side
 * @property {number} k Its number in that side's table.
 * @property {number} s Its column in that table. The pivots are in column 0.
 * @property {"pivot" | "start" | "computed" | "free" | "breakdown" | "unknown" | "given"} kind With q = 1, an entry of A is the given ramp down.
 * @property {Forms} [value]
 * @property {number[]} [parts] The real and imaginary parts of its value.
 * @property {string} [typed] A starting value as one would type it.
 * @property {Position} [entry] If the cell is a step, this entry of A, L or U fixes it.
 * @property {number} [paths] So many paths add up to that entry.
 * @property {string[]} [totals] The sum over the other paths, the numerator and the divisor.
 */

/**
 * A column's formula is the same in every row, so it names cells by how far back they lie.
 * @typedef {object} Formula
 * @property {number[]} own The cell's own path.
 * @property {number[][]} others The first hundred other paths. A row near the top has fewer.
 * @property {number[]} reads The other cells on any of the paths.
 */

/**
 * @typedef {object} NetworkData
 * @property {number} n
 * @property {number} p
 * @property {number} q
 * @property {{name: string, colour: string}[]} columns
 * @property {Cell[]} cells The lower table by rising k, and then the upper one.
 * @property {number} typicalSize
 * @property {Forms[][]} A Row i holds A[i, i − p … i + q].
 * @property {Forms[][]} L Row i holds L[i, i], L[i, i − 1], …
 * @property {Forms[][]} U Row i holds U[i, i], U[i, i + 1], …
 * @property {Forms[]} firstUpper These lie above the diagonal of the first upper factor.
 * @property {number[][]} eliminated See `elimination_terms` in the package.
 * @property {Record<string, Pick<Cell, "id" | "entry" | "paths" | "totals">[]>} steps From "l" and from "a".
 * @property {Record<string, Record<number, Formula>>} formulas Likewise, by column.
 */

/** @typedef {{values: Forms[][], typed: string[][], p: number, q: number}} Entries All of A. */

/**
 * @typedef {object} Content
 * @property {Entries | null} entries A large matrix has none.
 * @property {NetworkData} [network] Without a network, nothing below is given either.
 * @property {string} arithmetic
 * @property {Record<string, {preset: string, label: string} | null>} remedies For a side that breaks down, this start does not.
 * @property {boolean} hasSolver The page Solve takes this matrix.
 * @property {string} closing If the network is complete, this says what the factors multiply to.
 */

/**
 * `PlayerEdit` in `state/edits.py` describes an edit.
 * @typedef {{serial: number, kind: string, place: string, text: string}} Edit
 * @typedef {{place: string, text: string, message: string}} Refusal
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
 * @property {NetworkData[]} networks The example's, and the same from other values of γ₂.
 * @property {{cells: number[], text: string}[]} traced The paths of one cell, with its own last.
 */

/** @typedef {Record<string, string | number>} Place Where a player stands: its step, and more. */

export {};
