using System.ComponentModel;

namespace JsonEngine.CompilerServices;

/// <summary>The generated handles of an object's fields.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IObjectColumns
{
    /// <summary>Where the fields lie in the table.</summary>
    ColumnScope Scope { get; }
}

/// <summary>A type whose only value is null, so that an operator can take <c>null</c> and nothing else.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class NullLiteral
{
    private NullLiteral()
    {
    }
}
