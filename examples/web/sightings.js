import { setTimeout } from "node:timers/promises";

/** Made-up data, kept in memory. The totals are slow on purpose. */

const PAGE_SIZE = 6;
const BIRDS = ["grey heron", "kingfisher", "reed warbler", "grey heron", "water rail", "kingfisher", "grey heron"];
const PLACES = ["North hide", "Sluice gate", "Boardwalk", "North hide"];

const sightings = Array.from({ length: 16 }, (_, index) => ({
  id: index + 1,
  bird: BIRDS[index % BIRDS.length],
  place: PLACES[index % PLACES.length],
  seen: new Date(Date.now() - (16 - index) * 437 * 60_000),
}));

export function addSighting({ bird, place }) {
  sightings.push({ id: sightings.length + 1, bird, place, seen: new Date() });
}

/** One page, the newest first. */
export function sightingsBefore(id) {
  const older = sightings.filter((sighting) => sighting.id < id).reverse();
  return { sightings: older.slice(0, PAGE_SIZE), has_more: older.length > PAGE_SIZE };
}

function countsBy(field) {
  const counts = new Map();
  for (const { [field]: value } of sightings) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

export const countsByBird = () => setTimeout(800, countsBy("bird"));
export const countsByPlace = () => setTimeout(2000, countsBy("place"));
