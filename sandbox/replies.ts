export interface Reply {
  status: number;
  headers: Record<string, string>;
  body: string;
}

export function json(status: number, body: unknown): Reply {
  return {
    status,
    headers: { 'content-type': 'application/json; charset=utf-8' },
    body: JSON.stringify(body),
  };
}

export const resourceReply = (data: unknown, errorCode = 0, errorMessage = ''): Reply =>
  json(200, { errorMessage, errorCode, responseData: data ?? null });

/** An error of the security layer that stands in front of the resources. */
export const wrapperError = (status: number, errorCode: number, errorMessage: string): Reply =>
  json(status, { errorMessage, errorType: 1, errorCode });
