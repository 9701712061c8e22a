namespace JsonEngine;

/// <summary>How far one pass over the input has come.</summary>
/// <param name="BytesRead">The bytes behind it, counted as they are stored: before decompression.</param>
/// <param name="TotalBytes">The size of all input, or null for a pipe.</param>
/// <param name="Rows">The records read so far.</param>
public readonly record struct ReadProgress(long BytesRead, long? TotalBytes, long Rows);
