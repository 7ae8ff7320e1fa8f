using SmurfGen.Core.Functions.Tracing;

namespace SmurfGen.Core.Synthesis.Logic;

/// <summary>Another way to build an operation, which gives the same results.</summary>
internal enum Option
{
    /// <summary>A table in place of logic, or logic where a table is usual.</summary>
    Table,

    /// <summary>A sum that several others read is taken into each of them, where its terms may cancel.</summary>
    Expanded,

    /// <summary>A sum adds other sums that are needed anyway, in place of their terms.</summary>
    Reused,

    /// <summary>A choice between two like sums is one sum, with a choice of addends.</summary>
    Merged,

    /// <summary>Like operations on opposite sides of choices are one, with a choice of operands.</summary>
    Shared,

    /// <summary>Long division by a constant, in place of a product with its reciprocal.</summary>
    Divider,

    /// <summary>A bit on each clock.</summary>
    Serial,

    /// <summary>A serial product steps through its wider operand.</summary>
    Swapped,
}

/// <summary>Whether an option is taken for what a node of a trace or a plan needs.</summary>
internal delegate bool Chooser(Node origin, Option option);
