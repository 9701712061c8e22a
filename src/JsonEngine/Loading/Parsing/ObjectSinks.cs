using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using JsonEngine.Columns;
using JsonEngine.Simd;

namespace JsonEngine.Loading;

/// <summary>The keys of one kind of object. Each spelling met in the input is worked out once and then found by its bytes.</summary>
internal sealed class ObjectSinks
{
    // Keys that hold data never repeat, and must not fill the memory.
    private const int MaxOtherSpellings = 1024;
    private const int MaxRememberedLength = 256;

    // A key that is sometimes left out or added must not displace the usual one.
    private const int Patience = 16;
    private const int PatienceWithShuffledKeys = 1 << 17;

    [SuppressMessage("Design", "CA1051", Justification = "A mutable struct, held inline to save the hot path a load.")]
    public LeadTable Leads;

    private readonly Dictionary<string, Sink> _byName = [];
    private readonly TextInterner _spellings = new();
    private readonly Predicate<string> _isMisfit;
    private readonly bool _foldsNames;
    private readonly Sink _anyOtherKey;
    private Dictionary<string, Sink?>? _byFoldedName;
    private Sink[] _sinks = [];
    private bool[] _isExact = [];
    private long _misses;
    private long _visitsAtReview;

    /// <param name="fields">The sinks of the schema's fields.</param>
    /// <param name="depthLeft">How deep the values may nest.</param>
    /// <param name="isMisfit">Whether a key that is no field is a misfit, rather than ignored.</param>
    /// <param name="foldsNames">Whether a key in another case or convention means the field.</param>
    public ObjectSinks(Sink[] fields, int depthLeft, Predicate<string> isMisfit, bool foldsNames)
    {
        (Fields, Leads, _isMisfit, _foldsNames) = (fields, new LeadTable(fields.Length), isMisfit, foldsNames);
        (Start, _anyOtherKey) = (Sink.Unknown(depthLeft), Sink.Unknown(depthLeft));
        foreach (var sink in fields)
        {
            _byName[sink.Field.Name] = sink;
            RequiredCount += sink.RequiredCount;
        }
    }

    public Sink[] Fields { get; }

    public int RequiredCount { get; }

    /// <summary>Stands before the first key, to predict it.</summary>
    public Sink Start { get; }

    /// <summary>How many objects of this kind have been started.</summary>
    public long Visits { get; set; }

    /// <summary>Notes that the key after a sink was not the predicted one.</summary>
    [MethodImpl(Hot.Inline)]
    public void Mispredicted(Sink previous, ReadOnlySpan<byte> lead, Sink actual)
    {
        _misses++;
        if (--previous.Patience < 0)
        {
            previous.Patience = Patience;
            previous.Next.Learn(lead, actual);
        }
    }

    /// <summary>The sink for a key as it is written, or null for a misfit.</summary>
    [MethodImpl(Hot.Path)]
    public Sink? Find(ReadOnlySpan<byte> key, JsonStrings strings, out bool isExact)
    {
        int spelling = _spellings.IndexOf(key);
        if (spelling < 0)
        {
            return Learn(key, strings.DecodeKey(key), out isExact);
        }

        isExact = _isExact[spelling];
        return _sinks[spelling];
    }

    /// <summary>
    /// Stops predicting for a while if keys come in no steady order: a branch that always fails is cheaper than a random one.
    /// </summary>
    public void Review()
    {
        if (_misses > (Visits - _visitsAtReview) * Math.Max(3, Fields.Length / 2))
        {
            foreach (var sink in _sinks.Take(_spellings.Count).Append(Start))
            {
                (sink.Next, sink.Patience) = (default, PatienceWithShuffledKeys);
            }
        }

        (_misses, _visitsAtReview) = (0, Visits);
    }

    private Sink? Learn(ReadOnlySpan<byte> key, string name, out bool isExact)
    {
        isExact = _byName.TryGetValue(name, out var sink);
        sink ??= _foldsNames ? (_byFoldedName ??= FoldNames()).GetValueOrDefault(KeyNames.Fold(name)) : null;
        if (sink is null && _isMisfit(name))
        {
            return null;
        }

        if (_spellings.Count >= Fields.Length + MaxOtherSpellings || key.Length > MaxRememberedLength)
        {
            _anyOtherKey.Visit = 0;
            return sink ?? _anyOtherKey;
        }

        int spelling = _spellings.Intern(key);
        Growth.Ensure(ref _sinks, spelling + 1);
        Growth.Ensure(ref _isExact, spelling + 1);
        _isExact[spelling] = isExact;
        return _sinks[spelling] = sink ?? Sink.Unknown(Start.DepthLeft);
    }

    // A folded name that two fields share means neither.
    private Dictionary<string, Sink?> FoldNames() =>
        Fields.GroupBy(sink => KeyNames.Fold(sink.Field.Name))
            .ToDictionary(alike => alike.Key, alike => alike.Count() == 1 ? alike.First() : null);
}
