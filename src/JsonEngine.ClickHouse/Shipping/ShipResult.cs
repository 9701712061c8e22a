namespace JsonEngine;

/// <summary>What a shipper has done.</summary>
/// <param name="Rows">The events that the server acknowledged.</param>
/// <param name="Bytes">The JSONL that they came from.</param>
/// <param name="SkippedLines">The bad lines that were left out.</param>
public readonly record struct ShipResult(long Rows, long Bytes, long SkippedLines)
{
    internal ShipResult Plus(ShipResult other) => new(Rows + other.Rows, Bytes + other.Bytes, SkippedLines + other.SkippedLines);
}
