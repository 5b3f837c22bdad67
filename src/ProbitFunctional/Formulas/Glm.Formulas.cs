using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using ProbitFunctional.Data;
using ProbitFunctional.Formulas;

namespace ProbitFunctional;

public static partial class Glm
{
    /// <summary>
    /// A model from a formula such as <c>vote ~ age + factor(educ)</c>. Rows that lack a value in a column that it uses
    /// are dropped, counted and warned of. The model keeps the table, from which it finds marginal effects.
    /// </summary>
    /// <param name="formula">The response, a tilde, and the terms, as in R.</param>
    /// <param name="table">The data.</param>
    /// <param name="family">The distribution of the response, with its link.</param>
    /// <param name="options">Weights, trials, clusters and reference levels.</param>
    /// <exception cref="BadInputException">The formula is wrong, or a value that it uses is.</exception>
    public static Model FromFormula(string formula, Table table, Family family, FormulaOptions? options = null) =>
        FromFormula(formula, table, ResponseFamily.Of(family), options);

    /// <inheritdoc cref="FromFormula(string, Table, Family, FormulaOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static Model FromFormula(string formula, Table table, ResponseFamily family, FormulaOptions? options = null) =>
        FormulaModel.Create(Formula.Parse(formula), Given(table), Given(family), options ?? new());

    /// <summary>A model from a formula over records, whose public properties and fields are the columns.</summary>
    /// <typeparam name="T">The type of a row.</typeparam>
    /// <param name="formula">The response, a tilde, and the terms, as in R.</param>
    /// <param name="rows">The data. They are enumerated once, and only the members that the model needs are read.</param>
    /// <param name="family">The distribution of the response, with its link.</param>
    /// <param name="options">Weights, trials, clusters and reference levels.</param>
    /// <exception cref="BadInputException">The formula is wrong, or a value that it uses is.</exception>
    public static Model FromFormula<[DynamicallyAccessedMembers(RecordMembers.Kept)] T>(
        string formula, IEnumerable<T> rows, Family family, FormulaOptions? options = null) =>
        FromFormula(formula, rows, ResponseFamily.Of(family), options);

    /// <inheritdoc cref="FromFormula{T}(string, IEnumerable{T}, Family, FormulaOptions)"/>
    [OverloadResolutionPriority(-1)]
    public static Model FromFormula<[DynamicallyAccessedMembers(RecordMembers.Kept)] T>(
        string formula, IEnumerable<T> rows, ResponseFamily family, FormulaOptions? options = null) =>
        FormulaModel.Create(Formula.Parse(formula), rows, Given(family), options ?? new());
}
