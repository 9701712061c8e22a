using JsonEngine.Storage;

namespace JsonEngine.Input;

/// <summary>Unpacks gzip or zstd, and words what is wrong with it as a fault of the input.</summary>
internal sealed class DecompressingStream(UnpackingStream unpacked, string name) : ForwardStream
{
    /// <summary>Once all is read: what stands in place of the lines that could not be, if there are any.</summary>
    public Lines? Loss =>
        unpacked.IsCutShort ? Lines.Bad($"the {unpacked.Format} data is cut short here, and what followed is missing.")
        : unpacked.HasTrailingData ? new Lines([], 0, 0)
        {
            Fault = (FindingKind.TrailingData, $"the {unpacked.Format} data ends here, and the other bytes that follow it were not read."),
        }
        : null;

    /// <summary>Null unless the first bytes are those of compressed data.</summary>
    public static DecompressingStream? Open(PeekStream packed, string name) =>
        Compressed.Decompress(packed, Compressed.Detect(packed.Peek(4))) is UnpackingStream unpacked ? new(unpacked, name) : null;

    public static InputException Damaged(string name, string format, Exception? cause = null) =>
        new(name, $"{name} cannot be read: its {format} data is damaged.", cause);

    public override int Read(Span<byte> buffer)
    {
        try
        {
            return unpacked.Read(buffer);
        }
        catch (InvalidDataException exception)
        {
            throw Damaged(name, unpacked.Format, exception);
        }
    }

    protected override void Dispose(bool disposing)
    {
        unpacked.Dispose();
        base.Dispose(disposing);
    }
}
