namespace JsonEngine.Input;

/// <summary>What a row keeps of the text that it was read from.</summary>
internal enum KeptText
{
    None,

    /// <summary>The line byte for byte, up to its line feed. Of a line with several objects, each row keeps its own.</summary>
    Line,

    /// <summary>The object alone, in valid UTF-8.</summary>
    Record,
}
