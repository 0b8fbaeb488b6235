// One file of the store: the length of its index, the index, and then each entry after its sum.
import { closeSync, fstatSync, openSync, readFileSync, readSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { crypto, zlib } from './node-modules.js'

const SUM_SIZE = 4
const LENGTH_SIZE = 4

/** The store's folder may hold other files too. One that ends in `.part` is still being written, or its writer was killed. */
export const PACK_NAME = /^[0-9a-f]{16}-\d+-[0-9a-f]{16}\.pack(\.part)?$/

/** It covers the key too, so a damaged index cannot give one entry for another. */
const sumOf = (key: string, bytes: Uint8Array): Buffer => bytesOf(zlib().crc32(bytes, zlib().crc32(key)))

function bytesOf(number: number): Buffer {
  const bytes = Buffer.allocUnsafe(4)
  bytes.writeUInt32LE(number)
  return bytes
}

/** Where an entry lies in a pack. */
export interface Place {
  path: string
  start: number
  end: number
}

type Index = [key: string, size: number][]

function placesOf(path: string, indexSize: number, index: Index): [string, Place][] {
  let end = LENGTH_SIZE + indexSize
  return index.map(([key, size]) => [key, { path, start: end, end: (end += SUM_SIZE + size) }])
}

export function readIndex(path: string): [string, Place][] {
  const file = openSync(path, 'r')
  try {
    const length = Buffer.alloc(LENGTH_SIZE)
    readSync(file, length)
    const index = Buffer.alloc(Math.min(length.readUInt32LE(), fstatSync(file).size))
    readSync(file, index)
    return placesOf(path, index.length, JSON.parse(index.toString()) as Index)
  } finally {
    closeSync(file)
  }
}

/** Undefined unless the bytes are those that were written. `loaded` has the packs that are read already. */
export function readEntry(key: string, place: Place, loaded: Map<string, Buffer>): Buffer | undefined {
  const { path, start, end } = place
  if (!loaded.has(path)) loaded.set(path, readFileSync(path))
  const pack = loaded.get(path)!
  const bytes = pack.subarray(start + SUM_SIZE, end)
  return sumOf(key, bytes).equals(pack.subarray(start, start + SUM_SIZE)) ? bytes : undefined
}

/** A pack has a name of its own and appears whole, so builds need no lock. */
export function writePack(folder: string, prefix: string, entries: [string, Buffer][]): [string, Place][] {
  const path = join(folder, `${prefix}-${Date.now()}-${crypto().randomBytes(8).toString('hex')}.pack`)
  const sizes: Index = entries.map(([key, bytes]) => [key, bytes.length])
  const index = Buffer.from(JSON.stringify(sizes))
  const body = entries.flatMap(([key, bytes]) => [sumOf(key, bytes), bytes])
  writeFileSync(`${path}.part`, Buffer.concat([bytesOf(index.length), index, ...body]))
  renameSync(`${path}.part`, path)
  return placesOf(path, index.length, sizes)
}
