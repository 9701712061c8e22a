using System.Runtime.CompilerServices;
using System.Text;

namespace JsonEngine.Validation;

/// <summary>A value or a key on a tape. It lasts until the tape is loaded again.</summary>
internal readonly struct TapeValue(JsonTape tape, int index)
{
    public JsonTape Tape => tape;

    public int Index => index;

    public JsonKinds Kind => tape[index].Kind;

    /// <summary>The byte offset at which the value is written.</summary>
    public int Offset => Kind == JsonKinds.String ? tape[index].Start - 1 : tape[index].Start;

    /// <summary>The index of the first token after this value and all that it holds.</summary>
    public int End
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Is(JsonKinds.Container) ? index + 1 + tape[index].Length : index + 1;
    }

    public ReadOnlySpan<byte> Text => tape.TextOf(index);

    public ExactNumber Number => new(Text);

    public bool IsTrue => Kind == JsonKinds.Boolean && Text[0] == 't';

    /// <summary>For a key, the value that follows it.</summary>
    public TapeValue Value => new(tape, index + 1);

    /// <summary>For a key of a settled object, whether the same key comes again later.</summary>
    public bool IsOverridden => Has(TokenTraits.Overridden);

    /// <summary>The items of an array.</summary>
    public Children Items => new(this, areKeys: false);

    /// <summary>The keys of an object. Overridden ones are left out once <see cref="SettleKeys"/> has run.</summary>
    public Children Keys => new(this, areKeys: true);

    public bool Is(JsonKinds kinds) => (Kind & kinds) != 0;

    public string GetString() => Encoding.UTF8.GetString(Text);

    /// <summary>Reads the common kind of integer. Other spellings need <see cref="Number"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGetSmallInteger(out long value)
    {
        value = 0;
        if (!Has(TokenTraits.SmallInteger))
        {
            return false;
        }

        ReadOnlySpan<byte> text = Text;
        long magnitude = 0;
        for (int i = text[0] == '-' ? 1 : 0; i < text.Length; i++)
        {
            magnitude = (magnitude * 10) + (text[i] - '0');
        }

        value = text[0] == '-' ? -magnitude : magnitude;
        return true;
    }

    /// <summary>The number of items or of distinct keys.</summary>
    public int Count()
    {
        int count = 0;
        foreach (TapeValue _ in Kind == JsonKinds.Object ? SettleKeys().Keys : Items)
        {
            count++;
        }

        return count;
    }

    /// <summary>The last value of an object under a name.</summary>
    public TapeValue? Find(ReadOnlySpan<byte> name)
    {
        TapeValue? found = null;
        if (Kind == JsonKinds.Object)
        {
            foreach (TapeValue key in Keys)
            {
                found = key.Text.SequenceEqual(name) ? key.Value : found;
            }
        }

        return found;
    }

    /// <summary>Marks the keys of this object that come again later. Put off until it matters, as keys seldom repeat.</summary>
    public TapeValue SettleKeys()
    {
        if (!Has(TokenTraits.KeysSettled))
        {
            tape[index].Traits |= TokenTraits.KeysSettled;
            using var seen = new ValueSet(Keys);
            foreach (TapeValue key in Keys)
            {
                if (seen.Replace(key) is { } earlier)
                {
                    tape[earlier.Index].Traits |= TokenTraits.Overridden;
                }
            }
        }

        return this;
    }

    private bool Has(TokenTraits traits) => (tape[index].Traits & traits) != 0;

    /// <summary>Walks the items of an array or the keys of an object.</summary>
    internal struct Children(TapeValue parent, bool areKeys)
    {
        private readonly int _end = parent.End;
        private int _next = parent.Index + 1;
        private int _current;

        public JsonTape Tape { get; } = parent.Tape;

        public readonly TapeValue Current => new(Tape, _current);

        public readonly Children GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (_next < _end)
            {
                _current = _next;
                _next = (areKeys ? Current.Value : Current).End;
                if (!Current.IsOverridden)
                {
                    return true;
                }
            }

            return false;
        }

        public readonly List<TapeValue> ToList()
        {
            List<TapeValue> values = [];
            foreach (TapeValue value in this)
            {
                values.Add(value);
            }

            return values;
        }
    }
}
