using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace JsonEngine.Lambdas;

/// <summary>Follows a row through a lambda, to find the columns that are read of it, and how exactly.</summary>
internal sealed class ColumnReads
{
    /// <summary>The key under which the element of an array stands beside its row. The run time knows it too.</summary>
    public const string ElementKey = "\0element";

    private readonly Dictionary<string, ColumnUse> _uses = [];
    private readonly HashSet<(ISymbol, string)> _followed = [];
    private IMethodSymbol? _lambda;

    /// <summary>Whether the row goes somewhere that cannot be followed, so that any column may be read.</summary>
    public bool Escapes { get; private set; }

    /// <summary>Parts of the lambda whose reads are left out.</summary>
    public List<IOperation> Skipped { get; init; } = [];

    public IEnumerable<ColumnUse> Uses
    {
        get
        {
            // A limit is told by where the answer changes, so nothing else about the column may change that, and nor may the clock.
            var hidden = _uses.Values.SelectMany(use => use.HiddenLimits).ToList();
            bool isUnsteady = hidden.Count > 1 && hidden.Exists(OutsideValues.MayMove);
            foreach (var use in _uses.Values.Where(use => use.HiddenLimits.Count > 0))
            {
                use.IsWhole |= isUnsteady || use.Period is not null || use.Limits.Count > 0;
            }

            return _uses.Values;
        }
    }

    /// <summary>The step that a member is on a path: a JSON key, or the name of a member of a projection.</summary>
    public static string? StepOf(ISymbol member, bool isFirst) => member switch
    {
        { ContainingType.IsAbstract: true } => null,
        IPropertySymbol { ContainingType.IsAnonymousType: true } when isFirst => member.Name,
        IPropertySymbol { ContainingType: { Name: "KeyValuePair", DeclaringSyntaxReferences: [] } } when isFirst => member.Name,
        IFieldSymbol { CorrespondingTupleField: { } field } when isFirst => field.Name,
        _ => member.KeyOf(),
    };

    /// <summary>Adds what a lambda reads of one of its arguments. Null stands for one whose source is unknown.</summary>
    public ColumnReads Add(Callable? lambda, int position = 0)
    {
        // The record of a union cannot even be made without its tag.
        Escapes |= lambda?.Symbol.Parameters.ElementAtOrDefault(position) is not { Type.IsAbstract: false };
        if (!Escapes)
        {
            _lambda = lambda!.Symbol;
            FollowVariable(lambda.Symbol.Parameters[position], lambda.Body, []);
            _lambda = null;
        }

        return this;
    }

    /// <summary>Adds what one part of a lambda reads of its row.</summary>
    public ColumnReads AddPart(IParameterSymbol row, IOperation part)
    {
        FollowVariable(row, part, []);
        return this;
    }

    /// <summary>Adds what one part of a lambda reads of an element, if it has one.</summary>
    public ColumnReads AddElement(IParameterSymbol? element, IOperation part)
    {
        if (element is not null)
        {
            FollowVariable(element, part, [ElementKey]);
        }

        return this;
    }

    /// <summary>Adds what is read of the row that an expression gives.</summary>
    public ColumnReads AddResultOf(IOperation expression)
    {
        Escapes |= expression.Type is null or { IsAbstract: true };
        Follow(expression, []);
        return this;
    }

    private static bool HasMembers(ITypeSymbol? type) => type.WithoutNullable() is { } plain
        && (plain.IsRow() || plain.IsAnonymousType || plain.IsTupleType || plain.Name == "KeyValuePair");

    private static long? PeriodOf(string? part) => part switch
    {
        "Date" or "Year" or "Month" or "Day" or "DayOfWeek" or "DayOfYear" => TimeSpan.TicksPerDay,
        "Hour" => TimeSpan.TicksPerHour,
        "Minute" => TimeSpan.TicksPerMinute,
        _ => null,
    };

    // A format of one letter is a standard one, which may show anything.
    private static long? PeriodOfFormat(string format) => format.Length < 2 || format.IndexOfAny(['s', 'f', 'F']) >= 0 ? null
        : PeriodOf(format.Contains("m") ? "Minute" : format.IndexOfAny(['h', 'H', 't']) >= 0 ? "Hour" : "Day");

    private static bool IsTime(ITypeSymbol? type) => type.IsSystem("DateTimeOffset") || type.IsSystem("DateTime");

    private static bool IsOrdered(ITypeSymbol? type) =>
        IsTime(type.WithoutNullable()) || type.WithoutNullable()?.SpecialType is SpecialType.System_Int64 or SpecialType.System_Double;

    private static bool KeepsValues(ITypeSymbol? from, ITypeSymbol? to) => to.WithoutNullable().Is(from.WithoutNullable())
        || (from.WithoutNullable()?.SpecialType, to.WithoutNullable()?.SpecialType)
            is (SpecialType.System_Int64, SpecialType.System_Double);

    private static bool ShiftsByMinutes(IInvocationOperation call) => call.TargetMethod.Name switch
    {
        "ToOffset" or "ToLocalTime" or "ToUniversalTime" or "AddMonths" or "AddYears" => true,
        "AddDays" or "AddHours" or "AddMinutes" => call.Arguments[0].Value.Bare().Type?.SpecialType == SpecialType.System_Int32,
        _ => false,
    };

    private static object? LimitOf(IOperation value) => value.ConstantValue.HasValue || value.Bare().ConstantValue.HasValue
        ? (value.ConstantValue.HasValue ? value : value.Bare()).ConstantValue.Value switch
        {
            int whole => (long)whole,
            (long or double) and var number => number,
            _ => null,
        }
        : null;

    private void FollowVariable(ISymbol variable, IOperation scope, string[] path)
    {
        if (_followed.Add((variable, string.Join("\0", path))) && _followed.Count < 200)
        {
            foreach (var reference in scope.DescendantsAndSelf().Where(part =>
                (part is ILocalReferenceOperation local && local.Local.Is(variable))
                || (part is IParameterReferenceOperation parameter && parameter.Parameter.Is(variable))))
            {
                if (!Skipped.Exists(part => part.DescendantsAndSelf().Contains(reference)))
                {
                    Follow(reference, path);
                }
            }
        }

        Escapes |= _followed.Count >= 200;
    }

    private void Follow(IOperation value, string[] path)
    {
        switch (value.Parent)
        {
            case IMemberReferenceOperation reference when reference.Instance == value && reference is not IMethodReferenceOperation:
                FollowMember(reference, value.Type, path);
                break;
            case IConditionalAccessOperation access when access.Operation == value:
                UseOf(path, value.Type);
                Follow(access.WhenNotNull.DescendantsAndSelf().First(part => part is IConditionalAccessInstanceOperation), path);
                break;
            case IConditionalAccessOperation access:
                Follow(access, path);
                break;
            case IConversionOperation { OperatorMethod: null } conversion when KeepsValues(value.Type, conversion.Type):
                Follow(conversion, path);
                break;
            case ICoalesceOperation choice when choice.Value == value && IsOrdered(value.Type) && KeepsValues(value.Type, choice.Type):
            case IInvocationOperation { TargetMethod.Name: "GetValueOrDefault" } when IsOrdered(value.Type):
                UseOf(path, value.Type);
                Follow(value.Parent, path);
                break;
            case var _ when IsOrdered(value.Type) && OutsideValues.LimitOf(value, _lambda) is { } limit
                && (limit.Parent != value.Parent || LimitOf(limit) is null):
                UseOf(path, value.Type).HiddenLimits.Add(limit);
                break;
            case IBinaryOperation test when test.OperatorKind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals
                || OutsideValues.IsOrdering(test):
                Compare(test.LeftOperand == value ? test.RightOperand : test.LeftOperand, path, value.Type);
                break;
            case IIsPatternOperation test:
                Match(test.Pattern, path, value.Type);
                break;
            case ISwitchExpressionOperation choice when choice.Value == value:
                choice.Arms.ToList().ForEach(arm => Match(arm.Pattern, path, value.Type));
                break;
            case IPropertySubpatternOperation part:
                Match(part.Pattern, path, value.Type);
                break;
            case IVariableInitializerOperation { Parent: IVariableDeclaratorOperation { Symbol: { IsRef: false } local } declarator }:
                FollowVariable(local, RootOf(declarator), path);
                break;
            case IInvocationOperation { TargetMethod.Name: "ToRecord" } call when value.Type.IsRow() && call.Type is { IsAbstract: false }:
                Follow(call, path);
                break;
            case IInvocationOperation { TargetMethod.Name: "ToString", Arguments: [{ Value.ConstantValue.Value: string format }, ..] }
                when IsTime(value.Type):
                ReadPeriod(PeriodOfFormat(format), path, value.Type);
                break;
            case IInvocationOperation call when IsTime(value.Type) && ShiftsByMinutes(call):
                FollowShifted(call, path, value.Type);
                break;
            case IArgumentOperation { Parameter.Ordinal: 0, Parent: IInvocationOperation call } when IsTime(value.Type) && IsTime(call.Type)
                && call.TargetMethod.ContainingType.IsSystem("TimeZoneInfo"):
                FollowShifted(call, path, value.Type);
                break;
            case IArgumentOperation { Parent: IInvocationOperation { TargetMethod: { Name: "FromDateTime" } method } }
                when method.ContainingType.IsSystem("DateOnly"):
                ReadPeriod(TimeSpan.TicksPerDay, path, value.Type);
                break;
            case IArgumentOperation { Parent: IInvocationOperation call, Parameter: { RefKind: RefKind.None } parameter }
                when Callable.Of(call.TargetMethod, call) is { } callee:
                FollowVariable(callee.Symbol.Parameters[parameter.Ordinal], callee.Body, path);
                break;
            default:
                ReadWhole(path, value.Type);
                break;
        }

        static IOperation RootOf(IOperation part) => part.Parent is { } parent ? RootOf(parent) : part;
    }

    private void FollowMember(IMemberReferenceOperation reference, ITypeSymbol? owner, string[] path)
    {
        bool isNullable = owner?.OriginalDefinition.SpecialType == SpecialType.System_Nullable_T;
        if (StepOf(reference.Member, isFirst: path.Length == 0) is { } step)
        {
            Follow(reference, [.. path, step]);
        }
        else if ((isNullable && reference.Member.Name == "Value")
            || (IsTime(owner) && reference.Member.Name is "UtcDateTime" or "DateTime"))
        {
            Follow(reference, path);
        }
        else if (IsTime(owner) && reference.Member.Name == "LocalDateTime")
        {
            FollowShifted(reference, path, owner);
        }
        else if (isNullable)
        {
            UseOf(path, owner);
        }
        else
        {
            ReadPeriod(IsTime(owner) ? PeriodOf(reference.Member.Name) : null, path, owner);
        }
    }

    // An offset from UTC is whole minutes, and since 1972 every zone has changed it on the minute.
    private void FollowShifted(IOperation shifted, string[] path, ITypeSymbol? type)
    {
        ReadPeriod(TimeSpan.TicksPerMinute, path, type);
        Follow(shifted, path);
    }

    private void Match(IPatternOperation pattern, string[] path, ITypeSymbol? type)
    {
        switch (pattern)
        {
            case IConstantPatternOperation constant:
                Compare(constant.Value, path, type);
                break;
            case IRelationalPatternOperation relation:
                Compare(relation.Value, path, type);
                break;
            case INegatedPatternOperation or IBinaryPatternOperation:
                pattern.ChildOperations.OfType<IPatternOperation>().ToList().ForEach(part => Match(part, path, type));
                break;
            case IRecursivePatternOperation { DeclaredSymbol: null, DeconstructionSubpatterns: [] } shape:
                UseOf(path, type);
                foreach (var part in shape.PropertySubpatterns)
                {
                    FollowMember((IMemberReferenceOperation)part.Member, type.WithoutNullable(), path);
                }

                break;
            case IDiscardPatternOperation:
                break;
            default:
                ReadWhole(path, type);
                break;
        }
    }

    private void Compare(IOperation other, string[] path, ITypeSymbol? type)
    {
        if (other.IsNullConstant())
        {
            UseOf(path, type);
        }
        else if (LimitOf(other) is { } limit
            && type.WithoutNullable()?.SpecialType is SpecialType.System_Int64 or SpecialType.System_Double)
        {
            UseOf(path, type).Limits.Add(limit);
        }
        else
        {
            ReadWhole(path, type);
        }
    }

    private void ReadPeriod(long? period, string[] path, ITypeSymbol? type)
    {
        if (period is { } ticks)
        {
            var use = UseOf(path, type);
            use.Period = Math.Min(use.Period ?? ticks, ticks);
        }
        else
        {
            ReadWhole(path, type);
        }
    }

    private void ReadWhole(string[] path, ITypeSymbol? type)
    {
        Escapes |= path.Length == 0 && HasMembers(type);
        UseOf(path, type).IsWhole = true;
    }

    private ColumnUse UseOf(string[] path, ITypeSymbol? type)
    {
        // The row itself is always there.
        string name = string.Join("\0", path) + path.Length;
        return path.Length == 0 && HasMembers(type) ? new(path) : _uses.TryGetValue(name, out var use) ? use : _uses[name] = new(path);
    }
}
