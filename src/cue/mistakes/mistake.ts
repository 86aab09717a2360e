/** Something that newcomers to CUE write, and for which CUE's own message is no help. */
export interface Mistake {
  readonly offset: number
  readonly message: string
}

/** Words that may follow a value, or stand between two. */
export const KEYWORDS = ['for', 'in', 'if', 'let', 'div', 'mod', 'quo', 'rem']
