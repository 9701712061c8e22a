using System.Diagnostics;
using JsonEngine.Columns;
using JsonEngine.CompilerServices;
using JsonEngine.Querying.Execution;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Linq;

/// <summary>One stand-in group that notes which aggregates pure lambdas ask of it, so that a single pass can compute them all.</summary>
internal sealed class PreviewFigures(BoundQuery query) : GroupFigures
{
    // A test such as Count() > 100 stops at a small figure, and others at a large one.
    private static readonly long[] StandIns = [1, 1 << 30, 0];

    private readonly Dictionary<LambdaFacts, GroupColumn[]?> _askedBy = [];
    private readonly List<GroupColumn> _asked = [];
    private long _standIn = 1;

    public List<AggregateCall> Calls { get; } = [];

    /// <summary>The rows that were asked for.</summary>
    public HashSet<MemberChoice> Choices { get; } = [];

    /// <summary>
    /// Whether the lambda that is being tried captures nothing, so that neither do those inside it but for its own locals.
    /// </summary>
    public bool IsConstant { get; private set; }

    /// <summary>Calls a lambda on the stand-in, if need be again with other figures, until it has asked for all that it can.</summary>
    public void Try(Action lambda, LambdaFacts? facts)
    {
        IsConstant = facts?.Has(LambdaTraits.CapturesNothing) == true;
        foreach (long standIn in StandIns)
        {
            _standIn = standIn;
            _asked.Clear();
            try
            {
                lambda();
            }
            catch (Exception)
            {
                // The stand-in did not suit the lambda. What it would have asked for is computed when it does.
            }

            if (facts is null || _asked.Count >= facts.Figures)
            {
                break;
            }
        }

        // One lambda that is used twice may capture other values each time.
        if (facts is not null)
        {
            bool isWhole = facts.Has(LambdaTraits.PicksRows) ? _asked.Distinct().Count() == 1 : _asked.Count == facts.Figures;
            _askedBy[facts] = isWhole && !_askedBy.ContainsKey(facts) ? [.. _asked] : null;
        }
    }

    /// <summary>What the figures and rows of a lambda's formula are. Null unless it was seen to ask for each of them.</summary>
    public GroupColumn[]? AskedBy(LambdaFacts facts) => _askedBy.GetValueOrDefault(facts);

    public override Chunk Get(in AggregateCall call, int group, out int row)
    {
        row = 0;
        return TryShared(call, group);
    }

    public override Chunk TryShared(in AggregateCall call, int group)
    {
        _asked.Add(new(call));

        // What can fail must wait until a real group asks for it.
        if (!Calls.Contains(call) && !call.Operands.Any(Function.IsLiveRowsNeededBy))
        {
            Calls.Add(call);
        }

        var standIn = new ChunkBuilder(call.Type.IsText() ? ColumnType.Text : ColumnType.Integer);
        if (call.Type.IsText())
        {
            standIn.Add(call.Argument is Functions.PackedDecimals ? $"{_standIn}" : "");
        }
        else
        {
            standIn.Add(_standIn);
        }

        return standIn.Build();
    }

    // One row of stand-ins lets a lambda go on past First() to the aggregates after it.
    public override GroupMembers TryMembers(MemberChoice choice, IReadOnlySet<int>? columns, int group)
    {
        Choices.Add(choice);
        _asked.Add(new(null, choice));
        return GroupMembers.StandIn(query);
    }

    public override BoundQuery QueryOf(int group, IReadOnlySet<int>? columns) => throw new UnreachableException();
}
