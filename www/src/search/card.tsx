// A main resource, with its dependent resources nested inside. Data is untrusted, so no IRI in it is used as a URL.

import type { Resource, Value } from 'recension';
import { inWords, localName } from '../data/names.js';
import { addressOf } from '../route.js';

interface Props {
  resource: Resource;
  /** Whether resources are records of the dataset, which can be opened. */
  isRecord: boolean;
}

export function Card({ resource, isRecord }: Props) {
  const record = resource.iri;
  return (
    <article class="card stack tight">
      <header class="row">
        <h3>
          <Name resource={resource} isRecord={isRecord} />
        </h3>
        {resource.types.map((type) => (
          <span class="badge" title={type}>
            {inWords(type)}
          </span>
        ))}
        {isRecord && (
          <span class="row actions">
            <a href={addressOf('edit', { record })}>Edit</a>
            <a href={addressOf('history', { record })}>History</a>
          </span>
        )}
      </header>
      <Properties resource={resource} isRecord={isRecord} />
    </article>
  );
}

function Name({ resource: { iri, label }, isRecord }: Props) {
  if (iri.startsWith('_:')) return <>{label}</>;
  const name = label || localName(iri);
  return isRecord ? <a href={addressOf('edit', { record: iri })}>{name}</a> : <span title={iri}>{name}</span>;
}

function Properties({ resource: { properties, incoming }, isRecord }: Props) {
  const outgoing = Object.entries(properties);
  if (!outgoing.length && !incoming.length) return null;
  return (
    <dl class="pairs">
      {outgoing.map(([property, values]) => (
        <div>
          <dt title={property}>{propertyName(property)}</dt>
          {values.map((value) => (
            <dd>
              <Content value={value} isRecord={isRecord} />
            </dd>
          ))}
        </div>
      ))}
      {incoming.map(({ property, source }) => (
        <div>
          <dt title={property}>{propertyName(property)} of</dt>
          <dd>
            <Dependent resource={source} isRecord={isRecord} />
          </dd>
        </div>
      ))}
    </dl>
  );

  /** Knora names a link's property after its value: `collectedByValue`. */
  function propertyName(iri: string): string {
    return inWords(isRecord ? iri : iri.replace(/Value$/, '')).replace(/^has /, '');
  }
}

function Dependent(props: Props) {
  return (
    <div class="dependent">
      <Name {...props} />
      <Properties {...props} />
    </div>
  );
}

function Content({ value, isRecord }: { value: Value; isRecord: boolean }) {
  switch (value.kind) {
    case 'link':
      return value.target ? <Dependent resource={value.target} isRecord={isRecord} /> : <>{value.value}</>;
    case 'collection':
      return (
        <ol class="numbered">
          {value.value.map((member) => (
            <li>
              <Content value={member} isRecord={isRecord} />
            </li>
          ))}
        </ol>
      );
    case 'triple':
      return (
        <>
          ‹{localName(value.value.subject)} {inWords(value.value.predicate)}{' '}
          <Content value={value.value.object} isRecord={isRecord} />›
        </>
      );
    case 'text':
      return (
        <>
          <span lang={value.language} dir={value.direction}>
            {value.value}
          </span>{' '}
          <span class="quiet">{value.language}</span>
        </>
      );
    case 'date':
      return (
        <>
          {value.value.split(':').slice(1).join(' to ')} <span class="quiet">{value.calendar.toLowerCase()}</span>
        </>
      );
    case 'listNode':
      return <>{value.label ?? value.value}</>;
    case 'integer':
    case 'decimal':
      return <>{value.lexical}</>;
    default:
      return <>{String(value.value)}</>;
  }
}
