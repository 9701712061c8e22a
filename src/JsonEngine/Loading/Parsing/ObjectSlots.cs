using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;

namespace JsonEngine.Loading;

/// <summary>The keys of one kind of object. Each spelling met in the input is worked out once and then found by its bytes.</summary>
internal sealed class ObjectSlots
{
    // Keys that hold data never repeat, and must not fill the memory.
    private const int MaxOtherSpellings = 1024;
    private const int MaxRememberedLength = 256;

    // A key that is sometimes left out or added must not displace the usual one.
    private const int Patience = 16;
    private const int PatienceWithShuffledKeys = 1 << 17;

    [SuppressMessage("Design", "CA1051", Justification = "A mutable struct, held inline to save the hot path a load.")]
    public LeadTable Leads;

    private readonly Dictionary<string, Slot> _byName = [];
    private readonly TextInterner _spellings = new();
    private readonly Predicate<string> _isMisfit;
    private readonly bool _foldsNames;
    private readonly Slot _anyOtherKey;
    private Dictionary<string, Slot?>? _byFoldedName;
    private Slot[] _slots = [];
    private bool[] _isExact = [];
    private long _misses;
    private long _visitsAtReview;

    /// <param name="fields">The slots of the schema's fields.</param>
    /// <param name="depthLeft">How deep the values may nest.</param>
    /// <param name="isMisfit">Whether a key that is no field is a misfit, rather than ignored.</param>
    /// <param name="foldsNames">Whether a key in another case or convention means the field.</param>
    public ObjectSlots(Slot[] fields, int depthLeft, Predicate<string> isMisfit, bool foldsNames)
    {
        (Fields, Leads, _isMisfit, _foldsNames) = (fields, new LeadTable(fields.Length), isMisfit, foldsNames);
        (Start, _anyOtherKey) = (Slot.Unknown(depthLeft), Slot.Unknown(depthLeft));
        foreach (var slot in fields)
        {
            _byName[slot.Field.Name] = slot;
            RequiredCount += slot.RequiredCount;
        }
    }

    public Slot[] Fields { get; }

    public int RequiredCount { get; }

    /// <summary>Stands before the first key, to predict it.</summary>
    public Slot Start { get; }

    /// <summary>How many objects of this kind have been started.</summary>
    public long Visits { get; set; }

    /// <summary>Notes that the key after a slot was not the predicted one.</summary>
    [MethodImpl(Hot.Inline)]
    public unsafe void Mispredicted(Slot previous, byte* lead, byte* value, Slot actual)
    {
        _misses++;
        if (--previous.Patience < 0)
        {
            previous.Patience = Patience;
            previous.Next.Learn(lead, value, actual);
        }
    }

    /// <summary>The slot for a key as it is written, or null for a misfit.</summary>
    [MethodImpl(Hot.Path)]
    public Slot? Find(ReadOnlySpan<byte> key, JsonStrings strings, out bool isExact)
    {
        int spelling = _spellings.IndexOf(key);
        if (spelling < 0)
        {
            return Learn(key, strings.DecodeKey(key), out isExact);
        }

        isExact = _isExact[spelling];
        return _slots[spelling];
    }

    /// <summary>
    /// Stops predicting for a while if keys come in no steady order: a branch that always fails is cheaper than a random one.
    /// </summary>
    public void Review()
    {
        if (_misses > (Visits - _visitsAtReview) * Math.Max(3, Fields.Length / 2))
        {
            foreach (var slot in _slots.Take(_spellings.Count).Append(Start))
            {
                (slot.Next, slot.Patience) = (default, PatienceWithShuffledKeys);
            }
        }

        (_misses, _visitsAtReview) = (0, Visits);
    }

    private Slot? Learn(ReadOnlySpan<byte> key, string name, out bool isExact)
    {
        isExact = _byName.TryGetValue(name, out var slot);
        slot ??= _foldsNames ? (_byFoldedName ??= FoldNames()).GetValueOrDefault(KeyNames.Fold(name)) : null;
        if (slot is null && _isMisfit(name))
        {
            return null;
        }

        if (_spellings.Count >= Fields.Length + MaxOtherSpellings || key.Length > MaxRememberedLength)
        {
            _anyOtherKey.Visit = 0;
            return slot ?? _anyOtherKey;
        }

        int spelling = _spellings.Intern(key);
        Growth.Ensure(ref _slots, spelling + 1);
        Growth.Ensure(ref _isExact, spelling + 1);
        _isExact[spelling] = isExact;
        return _slots[spelling] = slot ?? Slot.Unknown(Start.DepthLeft);
    }

    // A folded name that two fields share means neither.
    private Dictionary<string, Slot?> FoldNames() =>
        Fields.GroupBy(slot => KeyNames.Fold(slot.Field.Name))
            .ToDictionary(alike => alike.Key, alike => alike.Count() == 1 ? alike.First() : null);
}
