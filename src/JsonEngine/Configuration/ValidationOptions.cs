namespace JsonEngine;

/// <summary>The settings under <c>validation</c>.</summary>
public sealed class ValidationOptions
{
    /// <summary>Whether events are checked against their schemas. A raw payload that is not JSON is rejected either way.</summary>
    public bool Enabled { get; set; } = true;
}
