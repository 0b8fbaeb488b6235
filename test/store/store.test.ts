import { expect } from 'chai'
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs'
import { join } from 'node:path'
import { Store } from '../../src/store/store.js'
import { folderWith } from '../support/streams.js'

const packsOf = (folder) => readdirSync(folder).map((name) => join(folder, name))

function save(store: Store, values) {
  for (const [text, value] of Object.entries(values)) store.keep(store.keyOf('', text), 1, () => value)
  store.save()
}

function found(store: Store, ...texts) {
  const values = texts.map((text) => store.find(store.keyOf('', text), (value) => value))
  store.save()
  return values
}

describe('a store', () => {
  it('gives an entry only for the same text, settings and build', () => {
    const folder = folderWith()
    save(new Store(folder, 'one'), { a: new Map([[1, NaN]]), '\ud800': 2 })
    const store = new Store(folder, 'one')
    expect(found(store, 'a', 'b', '\ud800', '\ud801')).to.eql([new Map([[1, NaN]]), undefined, 2, undefined])
    expect(store.find(store.keyOf('other', 'a'), String)).to.equal(undefined)
    expect(found(new Store(folder, 'two'), 'a')).to.eql([undefined])
  })

  it("takes nothing from another build's pack that has the name of its own", () => {
    const [own, foreign] = [folderWith(), folderWith()]
    save(new Store(own, 'one'), { a: 'own' })
    save(new Store(foreign, 'two'), { a: 'foreign' })
    renameSync(packsOf(foreign)[0], packsOf(own)[0])
    expect(found(new Store(own, 'one'), 'a')).to.eql([undefined])
  })

  it('gives the right value or none, whichever byte is changed and wherever a pack is cut', () => {
    const folder = folderWith()
    save(new Store(folder, 'one'), { a: 'first', b: 'other' })
    const [path] = packsOf(folder)
    const sound = readFileSync(path)
    sound.forEach((byte, at) => {
      for (const bytes of [sound.with(at, byte ^ 1), sound.subarray(0, at)]) {
        writeFileSync(path, bytes)
        const [a, b] = found(new Store(folder, 'one'), 'a', 'b')
        expect([a ?? 'first', b ?? 'other']).to.eql(['first', 'other'])
        expect([a, b], `byte ${at}`).to.include(undefined)
      }
    })
  })

  it('leaves out an entry that cannot be copied, and keeps the others', () => {
    const folder = folderWith()
    save(new Store(folder, 'one'), { a: () => 1, b: 2 })
    expect(found(new Store(folder, 'one'), 'a', 'b')).to.eql([undefined, 2])
  })

  it('stays within its bound, by dropping what has not been used for longest and no file of others', () => {
    for (const bound of [
      { bytes: 8000, packs: 100 },
      { bytes: 1e6, packs: 6 },
    ]) {
      const folder = folderWith({ 'notes.pack': 'mine' })
      save(new Store(folder, 'one'), { daily: 'kept' })
      for (let run = 0; run < 20; run++) {
        for (const path of packsOf(folder)) utimesSync(path, 0, statSync(path).mtimeMs / 1000 - 60)
        const store = new Store(folder, 'one', bound)
        expect(found(store, 'daily')).to.eql(['kept'])
        save(store, { [run]: 'x'.repeat(1000) })
        const sizes = packsOf(folder).map((path) => statSync(path).size)
        expect(sizes.length - 1).to.be.at.most(bound.packs)
        expect(sizes.reduce((a, b) => a + b) - 'mine'.length).to.be.at.most(bound.bytes)
      }
      expect(found(new Store(folder, 'one'), '0', '19').map(Boolean)).to.eql([false, true])
      expect(readFileSync(join(folder, 'notes.pack'), 'utf8')).to.equal('mine')
    }
  })

  it('keeps the first entries of a site that is too large, and then writes no more', () => {
    const [folder, bound] = [folderWith(), { bytes: 8000, packs: 100 }]
    const texts = Array.from({ length: 20 }, (_, index) => `t${index}`)
    const build = () => {
      const store = new Store(folder, 'one', bound)
      const missing = texts.filter((text) => !found(store, text)[0])
      save(store, Object.fromEntries(missing.map((text) => [text, 'x'.repeat(1000)])))
      return packsOf(folder)
    }
    expect(build()).to.have.length(1).and.eql(build())
    expect(found(new Store(folder, 'one'), 't0', 't19').map(Boolean)).to.eql([true, false])
  })

  it('passes over a folder in the place of a pack', () => {
    const folder = folderWith()
    save(new Store(folder, 'one'), { a: 1 })
    const [path] = packsOf(folder)
    renameSync(path, `${path}.old`)
    mkdirSync(path)
    expect(found(new Store(folder, 'one'), 'a')).to.eql([undefined])
  })
})
