namespace JsonEngine;

/// <summary>One line cannot be read. With <see cref="ReadOptions.SkipBadLines"/> it would be skipped and reported.</summary>
public sealed class BadLineException : InputException
{
    /// <summary>Creates the exception.</summary>
    public BadLineException(BadLine line)
        : base(line.File, line.ToString())
    {
        Line = line.Line;
        Cause = line.Cause;
    }

    /// <summary>The line's number, from 1. For a record that spans lines, its first.</summary>
    public long Line { get; }

    /// <summary>What is wrong with the line.</summary>
    public string Cause { get; }
}
