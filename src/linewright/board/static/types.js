/** The objects that the server sends. `view.py`, `mapping.py`, `comparing.py` and `workspace.py` make them. */

/** @typedef {[string, string]} Flag */
/** @typedef {(string | {label: string, flags: Flag[]})[]} Message Words, and remedies among them. */
/** @typedef {{field: string, label: string, value: string, hint: string}} Setting */

/**
 * @typedef {object} Task
 * @property {string} id
 * @property {string | null} name
 * @property {string[]} predecessors
 * @property {string | null} value_class
 * @property {Record<string, string>} facts
 * @property {[string | null, string][]} times Those that can be changed, each after whose it is.
 * @property {boolean} pinned
 */

/** @typedef {{id: string, lane: string, times: number[], waits: number[]}} Piece A placed task. */

/**
 * One operator's cycle. Here and in a piece, a list of times has the mean and then each model's.
 * @typedef {object} Bar
 * @property {string | null} lane None if it has all lanes of its station.
 * @property {string} name
 * @property {Piece[]} pieces
 * @property {number[]} loads
 * @property {number[]} peaks
 * @property {number} setup
 * @property {number} copies
 */

/** @typedef {{name: string, label: string, options: (string | number)[], value: string | number | null}} Choice */

/**
 * @typedef {object} Station
 * @property {number} number
 * @property {boolean} pinned Whether its staff is.
 * @property {boolean} can_pin
 * @property {string[]} lanes
 * @property {Bar[]} bars
 * @property {string[]} captions
 * @property {Record<string, string | null>} facts
 * @property {Choice[]} choices
 */

/** @typedef {{text: string, tasks: string[], station: number | null}} Violation */
/** @typedef {{task: string | null, name: string | null, before: string | number, after: string | number}} Change */
/** @typedef {{summary: string, entries: Change[]}} Changes */
/** @typedef {{figures: Record<string, string>, bottleneck: number, notes: Message[]}} Forecast */

/**
 * @typedef {object} Board
 * @property {string} title
 * @property {number} takt
 * @property {number | null} ceiling The takt with the overload that is allowed.
 * @property {string | null} unit
 * @property {Setting[]} settings
 * @property {Setting[]} simulated
 * @property {boolean} inserts
 * @property {[string, string, string][]} goals Each with its button's text and title.
 * @property {Record<string, string>} lane_names
 * @property {string[]} models
 * @property {Record<string, string>} classes
 * @property {{id: string, absent: boolean, station: number | null}[]} workers
 * @property {Record<string, string>} figures
 * @property {Task[]} tasks
 * @property {Station[]} stations
 * @property {Violation[]} violations
 * @property {string | null} origin What the changes are counted from.
 * @property {Changes} changes
 * @property {Forecast | null} forecast
 * @property {{name: string, is_shown: boolean}[]} scenarios
 * @property {boolean} is_saved
 * @property {Message[]} notes
 * @property {string | null} undo
 * @property {string | null} redo
 */

/** @typedef {{station: number, is_new: boolean, lane: string | null, position: number | null, held: string | null}} Place */

/**
 * The checker's verdict on a place, with the positions in it that keep the order of precedence.
 * @typedef {{station: number, is_new: boolean, lane: string, first: number, last: number, fault: string | null}} Target
 */

/** @typedef {{title: string, text: string, seconds: number, limit: number | null}} Progress */
/** @typedef {{text: string, tasks: string[], field: string}} Clash */

/**
 * @typedef {object} Outcome
 * @property {string} tone
 * @property {string} title
 * @property {Message} text
 * @property {Message[]} notes
 * @property {string} heading
 * @property {Clash[]} conflict
 * @property {Change[]} changes
 */

/** @typedef {{name: string, takt: number, figures: Record<string, string>, stations: Pick<Station, "number" | "bars">[]}} Compared */
/** @typedef {{columns: Compared[], pairs: (Changes & {title: string, edits: string[]})[]}} Comparison */

/** @typedef {{at: number, letter: string, header: string | null, field: string | null, reason: string, cells: string[]}} Column */

/**
 * @typedef {object} Upload
 * @property {Record<string, string>} files
 * @property {{tone: string, title: string, text: Message}} status
 * @property {boolean} is_plan
 * @property {boolean} is_other Whether it is a problem that the board does not take.
 * @property {string} problem
 * @property {{name: string, key: string, label: string, value: string, hint: string}[]} entries
 * @property {{label: string, flag: Flag}[]} choices
 * @property {string[]} sheets
 * @property {string | null} sheet
 * @property {[string, string][]} fields
 * @property {Column[]} columns
 * @property {string[][]} parts
 * @property {Message[]} notes
 * @property {string} command
 */

/**
 * @typedef {object} State
 * @property {number} revision
 * @property {Board | null} board
 * @property {string | null} behind The title of a board that is open, but not shown.
 * @property {Upload | null} upload
 * @property {string | null} command
 * @property {Progress | null} progress
 * @property {Outcome | null} outcome
 * @property {string | null} warning
 * @property {number} largest_file In bytes.
 * @property {string[]} examples
 * @property {{id: string, file: string, time: number}[]} offers
 */

export {};
