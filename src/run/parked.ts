import type { Observation } from '../machine/host/own-command/observation.js'
import type { Transcript } from '../transcript/transcript.js'
import type { Variables } from './environment.js'
import type { Session } from './session.js'

/** A run that has stopped between two steps, with its machines alive. Another run of the same steps can go on from it. */
export interface Parked {
  readonly session: Session
  readonly variables: readonly Variables[]
  /** The raw transcript of each step that it has carried out. None of them failed. */
  readonly transcripts: readonly Transcript[]
  readonly observation?: Observation
}

export interface Resuming {
  /** Resolves when the run may start, with what it is to go on from, if anything. */
  take(): Promise<Parked | undefined>
  /** Offers what the run has reached. @returns whether it is kept. If not, the run closes it. */
  keep(parked: Parked): boolean
}
