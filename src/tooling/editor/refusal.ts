/** Why a query cannot be answered. The message is for the user. */
export class Refusal extends Error {}
