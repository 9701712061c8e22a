namespace JsonEngine.Columns;

/// <summary>Tells in which rows an object is present.</summary>
internal sealed class ObjectChunk(int length, ReadOnlyMemory<ulong> validity) : Chunk(length, validity);
