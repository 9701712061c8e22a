using System.Runtime.InteropServices;
using JsonEngine.Querying.Plan;

namespace JsonEngine.Querying.Handles;

/// <summary>
/// Watches one lambda over handles: which columns it reads and uses, and where C# asks a condition for its truth.
/// A lambda that runs a query of its own has an inner run. Each thread reuses its runs, since a lambda may be run for every group.
/// </summary>
internal sealed class HandleRun
{
    [ThreadStatic]
    private static HandleRun? _current, _outermost;

    private readonly List<Expr> _read = [], _used = [];
    private readonly List<Question> _questions = [];
    private readonly HandleRun? _outer;
    private HandleRun? _inner;
    private int[] _decisive = [];
    private bool _isForOneRow;

    private HandleRun(HandleRun? outer) => _outer = outer;

    public static bool IsActive => _current is not null;

    /// <summary>Set when the lambda does something that only a row's real values can settle.</summary>
    public bool NeedsRows { get; private set; }

    /// <summary>Whether every lambda around this one is being called for one row.</summary>
    public bool IsInsideRealRows => _outer is null || (_outer._isForOneRow && _outer.IsInsideRealRows);

    public int QuestionCount => _questions.Count;

    /// <summary>
    /// Starts watching. With <paramref name="isForOneRow"/>, the handles hold one row's values and every question has an answer.
    /// </summary>
    public static HandleRun Enter(bool isForOneRow)
    {
        var run = _current is { } outer ? outer._inner ??= new(outer) : _outermost ??= new(null);
        (run._isForOneRow, run.NeedsRows) = (isForOneRow, false);
        return _current = run;
    }

    public static TExpr NoteRead<TExpr>(TExpr column)
        where TExpr : Expr
    {
        _current?._read.Add(column);
        return column;
    }

    public static Expr NoteUse(Expr value)
    {
        if (value is ColumnRef or EnumOrdinal)
        {
            _current?._used.Add(value);
        }

        return value;
    }

    /// <summary>
    /// Answers whether a condition is certainly <paramref name="truth"/>, for <c>operator true</c> and <c>operator false</c>.
    /// </summary>
    public static bool Ask(Expr condition, bool truth)
    {
        if (Logic.TruthOf(_current is { _isForOneRow: true } ? Constants.Fold(condition) : condition) is { } known)
        {
            return known == truth;
        }

        if (_current is not { } run)
        {
            return false;
        }

        run._questions.Add(new(condition, truth));
        return run._decisive.AsSpan().Contains(run._questions.Count - 1);
    }

    /// <summary>Notes a call of <c>|</c> or <c>&amp;</c>. If C# has just asked for the left side's truth, that was no branch.</summary>
    public static void NoteLogic(Expr left, bool isOr)
    {
        var questions = CollectionsMarshal.AsSpan(_current?._questions);
        for (int index = questions.Length - 1; index >= 0; index--)
        {
            if (questions[index] is { IsLogic: false } question && question.Truth == isOr && ReferenceEquals(question.Condition, left)
                && !_current!._decisive.AsSpan().Contains(index))
            {
                questions[index].IsLogic = true;
                return;
            }
        }
    }

    /// <summary>
    /// Runs a lambda over an array's elements. A branch in it depends on the element, so no one answer holds for the row.
    /// </summary>
    public static Expr OverElements<TColumns>(Func<TColumns, Condition> condition, TColumns element)
    {
        int asked = _current?._questions.Count ?? 0;
        var test = condition(element).Expr;
        return _current is { } run && run.Branches(asked).Count > 0 ? throw run.AskForRows() : test;
    }

    /// <summary>Starts one call of the lambda, in which the questions of these numbers get the answer yes and all others no.</summary>
    public void Restart(int[] decisive)
    {
        _decisive = decisive;
        _questions.Clear();
    }

    /// <summary>
    /// The questions of the latest call that steered it, from a number on, each as the condition under which its answer is yes.
    /// </summary>
    public List<(int Number, Expr When)> Branches(int first)
    {
        List<(int, Expr)> branches = [];
        for (int number = first; number < _questions.Count; number++)
        {
            if (_questions[number] is { IsLogic: false } question)
            {
                branches.Add((number, question.Truth ? question.Condition : Logic.Not(question.Condition)));
            }
        }

        return branches;
    }

    public Expr? FindUnused()
    {
        foreach (var column in CollectionsMarshal.AsSpan(_read))
        {
            if (!IsUsed(column))
            {
                return column;
            }
        }

        return null;
    }

    /// <summary>What to throw to end the call, so that the lambda is run for each row instead.</summary>
    public QueryException AskForRows()
    {
        NeedsRows = true;
        return new("This part of the lambda needs the values of a row, and is run again with them.");
    }

    /// <summary>The same for all enclosing lambdas, one of whose rows this one refers to.</summary>
    public QueryException AskForOuterRows(Expr column)
    {
        for (var run = _outer; run is not null; run = run._outer)
        {
            run.NeedsRows = true;
        }

        return new($"The column '{column}' belongs to another query than the one it is used in.");
    }

    public void Leave()
    {
        _read.Clear();
        _used.Clear();
        Restart([]);
        _current = _outer;
    }

    private bool IsUsed(Expr column)
    {
        foreach (var used in CollectionsMarshal.AsSpan(_used))
        {
            if (ReferenceEquals(used, column))
            {
                return true;
            }
        }

        return false;
    }

    private record struct Question(Expr Condition, bool Truth, bool IsLogic = false);
}
