namespace JsonEngine;

/// <summary>Removes what must not be stored from a payload. It is called on the collecting threads, so it must be thread-safe.</summary>
/// <param name="schemaName">The payload's schema, such as <c>engine_execution</c>.</param>
/// <param name="json">The payload as it was given. A raw one may be invalid, or not JSON at all.</param>
/// <returns>The text to validate and store. If the redactor throws, the event is rejected and none of its text is kept.</returns>
public delegate string Redactor(string schemaName, string json);
