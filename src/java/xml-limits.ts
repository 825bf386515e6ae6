/** Real POMs stay under 1 MB and 20 levels. --large-xml raises these for the whole process. */
export const XML_LIMITS = { bytes: 10e6, depth: 200 };
