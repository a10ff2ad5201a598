/** The compiled file's tables, under their names in docs/format.md. Internal. */
package org.kstem.lucene.dictionary;
