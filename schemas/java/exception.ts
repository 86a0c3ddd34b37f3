/** The root cause that the JVM would report. */
export interface JavaException {
  exception: string;
  message: string;
}

export function thrown(exception: string, message: string): JavaException {
  return { exception, message };
}
