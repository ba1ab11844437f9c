import { setTimeout } from "node:timers/promises";

/** @import { Sighting, Total } from "./models.js" */

/** Made-up data, kept in memory. The totals are slow on purpose. */

const PAGE_SIZE = 6;
const BIRDS = ["grey heron", "kingfisher", "reed warbler", "grey heron", "water rail", "kingfisher", "grey heron"];
const PLACES = ["North hide", "Sluice gate", "Boardwalk", "North hide"];

/** @type {Sighting[]} */
const sightings = Array.from({ length: 16 }, (_, index) => ({
  id: index + 1,
  bird: BIRDS[index % BIRDS.length],
  place: PLACES[index % PLACES.length],
  seen: new Date(Date.now() - (16 - index) * 437 * 60_000),
}));

/** @param {Pick<Sighting, "bird" | "place">} report */
export function addSighting({ bird, place }) {
  sightings.push({ id: sightings.length + 1, bird, place, seen: new Date() });
}

/**
 * One page, the newest first.
 * @param {number} id
 */
export function sightingsBefore(id) {
  const older = sightings.filter((sighting) => sighting.id < id).reverse();
  return { sightings: older.slice(0, PAGE_SIZE), has_more: older.length > PAGE_SIZE };
}

/**
 * "Grey heron" and "grey heron" are one bird, under the spelling that came first.
 * @param {"bird" | "place"} field
 * @returns {Total[]}
 */
function countsBy(field) {
  const totals = new Map();
  for (const { [field]: name } of sightings) {
    const key = name.normalize().toUpperCase().toLowerCase();
    if (!totals.has(key)) totals.set(key, { name, count: 0 });
    totals.get(key).count++;
  }
  return [...totals.values()];
}

export const countsByBird = () => setTimeout(800, countsBy("bird"));
export const countsByPlace = () => setTimeout(2000, countsBy("place"));
