/** What the templates are checked against. `npm run example:check` does that. */

import type {} from "jingu";

export interface Sighting {
  id: number;
  bird: string;
  place: string;
  seen: Date;
}

export interface Total {
  name: string;
  count: number;
}

export interface Report {
  bird?: string;
  place?: string;
}

/** Which fields of a report are wrong, or that the form as a whole is too old. */
export interface ReportErrors {
  bird?: boolean;
  place?: boolean;
  expired?: boolean;
}

declare module "jingu" {
  interface TemplateGlobals {
    config: { siteName: string; languages: Record<string, string> };
    current_path: string;
    locale: string;
  }
  interface TemplateRoutes {
    log: "/";
    report: "/report";
    totals: "/totals";
    static: "/static/*filename";
  }
}
