export { parseJsonFile as parseJson } from "../../python/parse-json.ts";
