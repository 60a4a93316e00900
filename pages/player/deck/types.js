// The shapes of the data that `presenter.py` sends, and of what it is sent.

/**
 * These name the built-in class, that class with the present matrix, the user's own slides, and
 * the last other deck that was played.
 * @typedef {"class" | "own" | "mine" | "last"} DeckName
 */

/**
 * @typedef {object} Data
 * @property {number} slide This counts from 1, and is 0 if no deck is playing.
 * @property {string[]} captions These are the playing deck's.
 * @property {boolean} isAway A link on the slide has led to another page.
 * @property {number} step The server takes a slide through so many `steps`.
 * @property {number} steps
 * @property {number[]} stops The page's player goes through these values of `playerOption`.
 * @property {string} playerOption
 * @property {boolean} isPresenting
 * @property {DeckName[]} offered
 * @property {{slides: Row[], note: string, longestCaption: number, mostClicks: number}} mine
 * @property {boolean} canUndo
 * @property {string} refusal This says why the last edit of my slides was not made.
 * @property {number} adopted The edits have arrived up to this one.
 * @property {string} page
 * @property {number} opened This counts the links and slides that were opened.
 * @property {string} css
 */

/**
 * @typedef {object} Row This is one of my slides.
 * @property {string} key
 * @property {string} caption
 * @property {string} about
 * @property {string} part
 * @property {Record<string, string>} parts
 * @property {number | null} clicks A slide without a player has none.
 */

/**
 * An edit of my slides has a text. For "add" and "replace" it is the query in the address, for
 * "copy" a deck's name, for "move" so many places, and otherwise the new value.
 * @typedef {"add" | "replace" | "copy" | "move" | "caption" | "part" | "clicks" | "remove" | "undo"} Action
 */

/**
 * @typedef {object} Target The server is asked to go here.
 * @property {number} [slide] Slide 0 leaves the deck, for its `origin`.
 * @property {DeckName} [deck] This deck begins.
 * @property {number} [step] Without a step, the slide is opened afresh.
 * @property {boolean} [atEnd] It is then opened at its last step.
 * @property {boolean} [present]
 * @property {{page: string, query: string, deck: DeckName} | null} [origin]
 */

export {};
