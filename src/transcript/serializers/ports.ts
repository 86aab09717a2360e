import { marking, textSerializer } from './text-serializer.js'

export const PORTS = [
  /(?<=(?:\blocalhost|\b(?:\d{1,3}\.){3}\d{1,3}|\[[0-9a-f:]{2,39}\]|:\/\/[\w.-]{1,253}|(?:^|\s)(?:\*|::)?):)\d{2,5}(?![\w:])/gm,
  /(?<=\bport:? ?[ =])\d{2,5}\b/gi,
]

/** Prints the number in `localhost:41873` or `port 41873` as `<port>`. */
export const ports = textSerializer('<port>', marking(...PORTS))
