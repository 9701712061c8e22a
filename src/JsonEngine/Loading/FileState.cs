using JsonEngine.Input;
using JsonEngine.Storage;

namespace JsonEngine.Loading;

/// <summary>
/// One file as a pass left it. A later load knows the file again by its mark instead of its name, which a roll changes,
/// and so also notices when it was truncated or replaced.
/// </summary>
/// <param name="Name">The path, or the stream's name.</param>
/// <param name="Mark">Its end, in the stored bytes. Null for a pipe, and in a scan, which has no later load.</param>
/// <param name="Pipe">The source itself, where it has no length.</param>
internal sealed record FileState(string Name, FileMark? Mark, ByteSource? Pipe)
{
    public long? Length => Mark?.Offset;

    public bool IsSplittable { get; set; }

    /// <summary>All of the file's blocks, or none if it has to be read again.</summary>
    public List<ParsedBlock> Blocks { get; init; } = [];

    public static FileState Of(string name, ByteSource source) =>
        source.Length is { } length ? new(name, FileMark.At(source.Read, length), null) : new(name, null, source);

    /// <summary>Whether a source holds this file, with or without more after it.</summary>
    public bool IsStartOf(ByteSource source) =>
        Mark is { } mark ? source.Length is { } length && mark.IsIn(source.Read, length) : source == Pipe;
}
