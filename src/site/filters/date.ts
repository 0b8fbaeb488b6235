import { isDate } from 'node:util/types'
import { Fault } from '../../errors/fault.js'
import { trust } from '../../runtime/calls/trust.js'
import { isSafe } from '../../runtime/values/safe-string.js'
import { shown } from '../key-error.js'
import { dateFormatOf } from './date-format.js'
import { languageIn, orEnglish } from './language.js'
import { isAmbiguous, readDate, type Moment } from './read-date.js'

function momentOf(value: unknown): Moment {
  const moment = readDate(value)
  if (moment) return moment
  const text = isSafe(value) ? value.val : value
  if (typeof text === 'string' && isAmbiguous(text))
    throw new Fault(
      `in ${shown(text)}, day and month could be either way round. Write the year first, as in "2026-03-01"`,
    )
  const given = isDate(value) ? 'an invalid Date' : shown(text)
  throw new Fault(`date takes a Date or text such as "2026-03-01", not ${given}`)
}

const TIME_PARTS = [
  'timeStyle',
  'dayPeriod',
  'hour',
  'minute',
  'second',
  'fractionalSecondDigits',
  'timeZoneName',
] as const

/** Making a format takes a hundred times as long as using one. */
const formats = new Map<string, Intl.DateTimeFormat>()

function formatFor(locale: string, options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat {
  const key = locale + JSON.stringify(options)
  if (!formats.has(key)) formats.set(key, new Intl.DateTimeFormat(orEnglish(locale), options))
  return formats.get(key)!
}

/** The long styles of a time name its zone, and text without one has none to name. */
function withoutZone(options: Intl.DateTimeFormatOptions): Intl.DateTimeFormatOptions {
  const timeStyle =
    options.timeStyle === 'long' || options.timeStyle === 'full' ? 'medium' : options.timeStyle
  return { ...options, timeStyle, timeZone: 'UTC', timeZoneName: undefined }
}

type Formatter = (moment: Moment) => string

function formatterFor(args: unknown[], language: string, isFloating: boolean): Formatter {
  const format = dateFormatOf(args)
  if (format === 'iso') return ({ moment }) => moment.toISOString()
  if (format === 'rfc822') return ({ moment }) => moment.toUTCString()
  const options = isFloating ? withoutZone(format) : { ...format, timeZone: format.timeZone || 'UTC' }
  const showsDayAlone = !format.timeZone && !TIME_PARTS.some((part) => format[part] !== undefined)
  const intl = formatFor(language, options)
  return ({ moment, asWritten }) => intl.format(showsDayAlone ? asWritten : moment)
}

/** Most calls give a style or nothing, and need not have their options read again. */
const byStyle = new Map<string, Formatter>()

/** A date in the page's locale, and never in the machine's zone. */
export const date = trust(function (this: unknown, value: unknown, ...args: unknown[]) {
  const [moment, language] = [momentOf(value), languageIn(this)]
  const make = (): Formatter => formatterFor(args, language, !!moment.isFloating)
  if (args.some((arg) => typeof arg !== 'string')) return make()(moment)
  const key = `${language} ${moment.isFloating} ${args.length} ${args}`
  if (!byStyle.has(key)) byStyle.set(key, make())
  return byStyle.get(key)!(moment)
})
