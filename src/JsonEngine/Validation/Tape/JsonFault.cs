namespace JsonEngine.Validation;

/// <summary>Why a text is not JSON, and the byte offset at which that shows.</summary>
internal sealed record JsonFault(int Offset, string Cause);
