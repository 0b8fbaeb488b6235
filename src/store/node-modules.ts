// To import these would load their lazy parts too, such as Web Crypto, and also in a process that has no store.
import type * as Crypto from 'node:crypto'
import type * as V8 from 'node:v8'
import type * as Zlib from 'node:zlib'
import { lazyPackage } from '../text/lazy.js'

export const crypto = lazyPackage<typeof Crypto>('node:crypto')
export const v8 = lazyPackage<typeof V8>('node:v8')
export const zlib = lazyPackage<typeof Zlib>('node:zlib')
