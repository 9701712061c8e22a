namespace JsonEngine;

/// <summary>A line that could not be read.</summary>
/// <param name="File">The file's path, or the stream's name.</param>
/// <param name="Line">The line's number, from 1. For a record that spans lines, its first.</param>
/// <param name="Cause">What is wrong with it.</param>
public sealed record BadLine(string File, long Line, string Cause)
{
    /// <summary>The place and the cause, as one line of text.</summary>
    public override string ToString() => FormattableString.Invariant($"{File}, line {Line}: {Cause}");
}
