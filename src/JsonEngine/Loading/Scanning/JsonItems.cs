using System.Diagnostics;
using System.Runtime.CompilerServices;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>Walks the members of an object or the elements of an array that <see cref="JsonSyntax"/> has found to be valid.</summary>
internal unsafe ref struct JsonItems(ReadOnlySpan<byte> container)
{
    private readonly bool _hasKeys = container[0] == '{';
    private byte* _next = JsonSyntax.AddressOf(container);

    /// <summary>The key as it is written, without its quotes.</summary>
    public ReadOnlySpan<byte> Key { get; private set; }

    public ReadOnlySpan<byte> Value { get; private set; }

    [MethodImpl(Hot.Path)]
    public bool MoveNext()
    {
        byte* p = _next;
        if (*p is (byte)'}' or (byte)']' || *(p = JsonSyntax.SkipSpace(p + 1)) is (byte)'}' or (byte)']')
        {
            return false;
        }

        if (_hasKeys)
        {
            byte* keyEnd = JsonSyntax.SkipStringRest<Scan128>(p + 1);
            Key = new ReadOnlySpan<byte>(p + 1, (int)(keyEnd - p - 2));
            p = JsonSyntax.SkipSpace(JsonSyntax.SkipSpace(keyEnd) + 1);
        }

        SyntaxFault unused = default;
        byte* end = JsonSyntax.SkipValue<Scan128>(p, int.MaxValue, ref unused);
        Debug.Assert(end is not null, "The container's syntax has been checked.");
        Value = new ReadOnlySpan<byte>(p, (int)(end - p));
        _next = JsonSyntax.SkipSpace(end);
        return true;
    }
}
