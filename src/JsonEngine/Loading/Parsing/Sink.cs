using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using JsonEngine.CompilerServices;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>The short cut that the fast parser tries on a value before it turns to the <see cref="ValueWriter"/>.</summary>
internal enum Step
{
    Text,
    SkipText,
    Number,
    IsoTime,
    UnixTime,
    Boolean,
    Object,
    List,

    /// <summary>A value that nothing depends on: only its syntax is checked.</summary>
    Skip,
    None,
}

/// <summary>One key of an object, or the elements of a list, as one thread's parser knows it.</summary>
[SuppressMessage("Design", "CA1051", Justification = "Mutable structs, held inline to save the hot path a load.")]
internal sealed class Sink(Field definition, string path)
{
    /// <summary>What usually follows this key's value.</summary>
    public Lead Next;

    /// <summary>The date, hour and minute of the last time that was read, as text and as ticks.</summary>
    public (Vector128<byte> Text, long Ticks) LastMinute = (Vector128.Create("0001-01-01T00:00"u8), 0);

    private readonly byte[][]? _allowed = definition.AllowedValues?.Select(Encoding.UTF8.GetBytes).ToArray();

    /// <summary>How often <see cref="Next"/> may still be wrong before it is replaced.</summary>
    public int Patience { get; set; }

    public Field Field => definition;

    public string Path => path;

    public ColumnType Type { get; } = definition.Type;

    /// <summary>One for a required key, so that they can be counted without a branch.</summary>
    public int RequiredCount { get; } = definition.IsRequired ? 1 : 0;

    public bool RefusesNull { get; } = definition is { IsRequired: true, AllowsNull: false };

    public required Step Step { get; init; }

    /// <summary>How many levels of objects and arrays a value may have.</summary>
    public required int DepthLeft { get; init; }

    public bool IsInferred { get; init; }

    public ValueKinds AcceptedKinds { get; init; } = ValueKinds.All;

    /// <summary>Where values go; null when they are only checked.</summary>
    public ColumnBuilder? Column { get; init; }

    public ObjectSinks? Members { get; init; }

    public Sink? Element { get; init; }

    /// <summary>The number of the last object in which this key was met. Meeting it again there makes it a repeated key.</summary>
    public long Visit { get; set; }

    /// <summary>For the general parser: where in that object the value that counts lies, and whether its key was spelt exactly.</summary>
    public (Range Place, bool IsExact) Choice { get; set; }

    public NumberBuilder? Numbers => Unchecked.As<NumberBuilder>(Column);

    public TextBuilder? Texts => Unchecked.As<TextBuilder>(Column);

    public ListBuilder? Lists => Unchecked.As<ListBuilder>(Column);

    /// <summary>A sink for a key that is no field, or for the start of an object.</summary>
    public static Sink Unknown(int depthLeft) => new(new Field("", ColumnType.Json), "") { Step = Step.Skip, DepthLeft = depthLeft };

    [MethodImpl(Hot.Inline)]
    public bool Accepts(ValueKinds kind) => (AcceptedKinds & kind) != 0;

    [MethodImpl(Hot.Inline)]
    public bool Allows(ReadOnlySpan<byte> text)
    {
        foreach (byte[] allowed in _allowed.AsSpan())
        {
            if (text.SequenceEqual(allowed))
            {
                return true;
            }
        }

        return _allowed is null;
    }
}
