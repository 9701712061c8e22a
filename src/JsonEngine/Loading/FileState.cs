using JsonEngine.Input;

namespace JsonEngine.Loading;

/// <summary>
/// One file as a load left it. A later load knows the file again by its first and last bytes instead of its name, which a
/// roll changes, and so also notices when it was truncated or replaced.
/// </summary>
internal sealed class FileState
{
    private const int SampleBytes = 2048;

    private readonly ByteSource? _pipe;
    private readonly byte[] _sample;

    public FileState(string name, ByteSource source)
    {
        (Name, Length) = (name, source.Length);
        _pipe = Length is null ? source : null;
        _sample = Length is { } length ? Sample(source, length) : [];
    }

    private FileState(FileState other, IEnumerable<ParsedBlock> blocks)
    {
        (Name, Length, _pipe, _sample, IsSplittable) = (other.Name, other.Length, other._pipe, other._sample, other.IsSplittable);
        Blocks.AddRange(blocks);
    }

    public string Name { get; }

    public long? Length { get; }

    public bool IsSplittable { get; set; }

    /// <summary>All of the file's blocks, or none if it has to be read again.</summary>
    public List<ParsedBlock> Blocks { get; } = [];

    public FileState With(IEnumerable<ParsedBlock> blocks) => new(this, blocks);

    /// <summary>Whether a source holds this file, with or without more after it.</summary>
    public bool IsStartOf(ByteSource source) =>
        Length is { } length ? source.Length >= length && Sample(source, length).AsSpan().SequenceEqual(_sample) : source == _pipe;

    private static byte[] Sample(ByteSource source, long length)
    {
        int size = (int)Math.Min(SampleBytes, length);
        byte[] sample = new byte[size * 2];
        new SourceStream(source, 0).ReadAtLeast(sample.AsSpan(0, size), size, throwOnEndOfStream: false);
        new SourceStream(source, length - size).ReadAtLeast(sample.AsSpan(size), size, throwOnEndOfStream: false);
        return sample;
    }
}
